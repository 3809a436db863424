#include <iostream>

#include "commands.hpp"
#include "flag_values.hpp"
#include "help/help.hpp"

namespace cli {
namespace {

/// The cases of a shell's `case` on the topic, a colon and the last word.
std::string cases_of(const Topic& topic) {
  std::string cases;
  const auto add = [&](const std::string& last, const std::string& words) {
    cases += "    '" + topic.name + "':" + last + ") offered='" + words + "' ;;\n";
  };
  std::string usual;
  for (const Entry& command : topic.commands) usual += command.name + ' ';
  for (const Entry& entry : topic.entries) {
    usual += (entry.is_flag() ? entry.name : entry.choices()) + ' ';
    if (entry.is_flag() && !entry.value.empty()) add(entry.name, entry.choices());
  }
  add("*", usual);
  return cases;
}

/// Sets `offered` from the array `typed`, in bash and in zsh.
std::string offer(const std::vector<Topic>& topics) {
  std::string names;
  for (const Topic& topic : topics) names += (names.empty() ? "'" : "|'") + topic.name + '\'';
  std::string script =
      "  local topic=maxpca last= offered= word\n"
      "  for word in \"${typed[@]}\"; do\n"
      "    case \"$topic $word\" in " +
      names +
      ") topic=\"$topic $word\" ;; esac\n"
      "    last=$word\n"
      "  done\n"
      "  case \"$topic:$last\" in\n";
  for (const Topic& topic : topics) script += cases_of(topic);
  return script + "  esac\n";
}

std::string for_bash(const std::vector<Topic>& topics) {
  return "_maxpca() {\n  local typed=(\"${COMP_WORDS[@]:1:COMP_CWORD-1}\")\n" + offer(topics) +
         R"sh(  COMPREPLY=()
  for word in $(compgen -W "$offered" -- "$2"); do
    [[ $word == -* && $2 != -* ]] || COMPREPLY+=("$word")
  done
}
complete -o default -F _maxpca maxpca
)sh";
}

std::string for_zsh(const std::vector<Topic>& topics) {
  return "#compdef maxpca\n_maxpca() {\n  local typed=(\"${(@)words[2,CURRENT-1]}\")\n" +
         offer(topics) +
         R"sh(  local all=(${=offered})
  [[ $PREFIX == -* ]] || all=(${all:#-*})
  compadd -a all || _files
}
if [[ $funcstack[1] == _maxpca ]]; then _maxpca; else compdef _maxpca maxpca; fi
)sh";
}

std::string for_fish(const std::vector<Topic>& topics) {
  std::string script =
      "function __maxpca_in\n  set -l topic maxpca\n  for word in (commandline -opc)[2..]\n"
      "    contains -- \"$topic $word\"";
  for (const Topic& topic : topics) script += " '" + topic.name + '\'';
  script += "; and set topic \"$topic $word\"\n  end\n  test \"$topic\" = \"$argv\"\nend\n";
  for (const Topic& topic : topics) {
    const std::string rule = "complete -c maxpca -n '__maxpca_in " + topic.name + "' ";
    for (const Entry& command : topic.commands) script += rule + "-f -a " + command.name + '\n';
    for (const Entry& entry : topic.entries) {
      const std::string values = !entry.choices().empty() ? " -x -a '" + entry.choices() + '\''
                                 : entry.value.empty()    ? ""
                                                          : " -r";
      if (!entry.is_flag() && entry.choices().empty()) continue;
      script += rule;
      if (entry.is_flag()) script += "-l " + entry.name.substr(2);
      script += values + '\n';
    }
  }
  return script;
}

class CompletionCommand {
 public:
  void declare(Flags& flags) {
    const options::Choices<Script> shells{{"bash", for_bash}, {"zsh", for_zsh}, {"fish", for_fish}};
    flags.push_back(flag_of_type("SHELL", options::choice<Script>(script_, shells),
                                 "The shell is bash, zsh or fish."));
    flags.back().is_required = true;
  }

  void run() const { std::cout << script_(all_topics(program())); }

 private:
  using Script = std::string (*)(const std::vector<Topic>&);
  Script script_ = for_bash;
};

}  // namespace

Command completion_command() {
  return {
      "completion",
      "Print a script that lets a shell complete commands\nAn installed maxpca has these in place "
      "already. Otherwise, put the line for your shell into its startup file.",
      "  source <(maxpca completion bash)\n"
      "  source <(maxpca completion zsh)\n"
      "  maxpca completion fish | source",
      action_of<CompletionCommand>};
}

}  // namespace cli
