// <windows.h> makes macros of these common words. Each public header hides them at its start, and
// brings them back at its end, so a program may include the two in either order.
#pragma push_macro("min")
#pragma push_macro("max")
#pragma push_macro("small")
#pragma push_macro("near")
#pragma push_macro("far")
#undef min
#undef max
#undef small
#undef near
#undef far
