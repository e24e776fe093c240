// Completion scripts, from the commands' definitions. Whatever is not a command, a flag or a flag's choice is a file.
import { type Command, Help } from "commander";

/** By what has been typed, the words that may follow: "" for the command, "diff -" for a flag, "diff --color" for its value. */
type Table = ReadonlyMap<string, readonly string[]>;

export const SHELLS = { bash, zsh, fish, powershell } satisfies Record<string, (table: Table) => string>;

export function completionScript(program: Command, shell: keyof typeof SHELLS): string {
  const help = new Help();
  const commands = help.visibleCommands(program);
  const names = commands.map((command) => command.name());
  const table = new Map<string, readonly string[]>([
    ["", names],
    ["help help", names],
  ]);
  for (const command of commands) {
    const [name, options] = [command.name(), help.visibleOptions(command)];
    table.set(
      `${name} -`,
      options.flatMap(({ long }) => long ?? []),
    );
    for (const { long, argChoices } of options) if (argChoices) table.set(`${name} ${long}`, argChoices);
    const choices = command.registeredArguments[0]?.argChoices;
    if (choices) table.set(`${name} ${name}`, choices);
  }
  return SHELLS[shell](table);
}

function linesOf(table: Table, spell: (key: string, words: string) => string): string {
  return Array.from(table, ([key, words]) => spell(key, words.join(" "))).join("\n");
}

function bash(table: Table): string {
  return `_zipdoc() {
  local word=\${COMP_WORDS[COMP_CWORD]} key= offered=
  if ((COMP_CWORD > 1)); then
    key="\${COMP_WORDS[1]} \${COMP_WORDS[COMP_CWORD-1]}"
    [[ $word == -* ]] && key="\${COMP_WORDS[1]} -"
  fi
  case $key in
${linesOf(table, (key, words) => `    '${key}') offered='${words}' ;;`)}
  esac
  COMPREPLY=($(compgen -W "$offered" -- "$word"))
}
complete -o default -F _zipdoc zipdoc
`;
}

function zsh(table: Table): string {
  return `_zipdoc() {
  local key=
  if ((CURRENT > 2)); then
    key="$words[2] $words[CURRENT-1]"
    [[ $PREFIX == -* ]] && key="$words[2] -"
  fi
  case $key in
${linesOf(table, (key, words) => `    '${key}') compadd -- ${words} ;;`)}
    *) _files ;;
  esac
}
compdef _zipdoc zipdoc
`;
}

function fish(table: Table): string {
  return `function __zipdoc_after
  set -l words (commandline -opc)
  set -l key ''
  if set -q words[2]
    set key "$words[2] $words[-1]"
    string match -q -- '-*' (commandline -ct); and set key "$words[2] -"
  end
  test "$key" = "$argv[1]"
end
${linesOf(table, (key, words) => `complete -c zipdoc -f -n "__zipdoc_after '${key}'" -a '${words}'`)}
`;
}

function powershell(table: Table): string {
  return `Register-ArgumentCompleter -Native -CommandName zipdoc -ScriptBlock {
  param($word, $ast, $cursor)
  $table = @{
${linesOf(table, (key, words) => `    '${key}' = '${words}'`)}
  }
  $typed = @($ast.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { "$_" })
  $key = if ($typed.Count -lt 2) { '' } elseif ($word -like '-*') { "$($typed[1]) -" } else { "$($typed[1]) $($typed[-1])" }
  "$($table[$key])" -split ' ' | Where-Object { $_ -and $_.StartsWith($word) }
}
`;
}
