#pragma once

// A public header declares, and the .ipp file beside it defines. By default the header includes
// that file, and its functions are inline. With MAXPCA_COMPILED they come from the compiled
// library.
#ifdef MAXPCA_COMPILED
#define MAXPCA_INLINE
#else
#define MAXPCA_INLINE inline
#endif

// The compiled library holds the model files only if nlohmann/json was found for it.
#ifdef MAXPCA_COMPILED_JSON
#define MAXPCA_JSON_INLINE
#else
#define MAXPCA_JSON_INLINE inline
#endif

#if defined(__GNUC__)
#define MAXPCA_ALWAYS_INLINE inline __attribute__((always_inline))
#else
#define MAXPCA_ALWAYS_INLINE inline
#endif
