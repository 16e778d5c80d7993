# Completion for nacre. The words come from its help, so they are those of the installed version.

set -l help (nacre --help 2>/dev/null)
for name in (string replace -rf '^  nacre \[?([a-z]+).*' '$1' -- $help)
    complete -c nacre -n 'test (count (commandline -opc)) -eq 1' -a $name
end
for option in (string match -ar -- '(?<=--)[a-z][a-z-]*' $help | sort -u)
    complete -c nacre -l $option
end
