# bash completion for lcdctl(1)
# shellcheck shell=bash

# Offers the names of the daemon's pages, or the labels on them. They are other people's text, so they are only quoted, and
# never expanded.
_lcdctl_names() {
	local pattern='/^      .*, age /{ s/: .*//; s/^ *//p; }' name link=() i
	[ "$1" != --page ] || pattern='s/^  [* ] \(.*\), [a-z]*$/\1/p'
	for ((i = 1; i < COMP_CWORD - 1; i++)); do
		case ${COMP_WORDS[i]} in -a | --address | --token-file) link+=("${COMP_WORDS[@]:i:2}") ;; esac
	done
	COMPREPLY=()
	while IFS= read -r name; do
		printf -v name %q "$name"
		[[ $name != "$3"* ]] || COMPREPLY+=("$name")
	done < <(lcdctl "${link[@]}" --timeout 0.5 status 2>/dev/null |
		sed -n '/^Pages:/,$ { /^  [* ] [^ ]/h; x; /, owned by /{ x; d; }; x; '"$pattern"'; }')
	[[ $1 == --page || $2 != set ]] || COMPREPLY=("${COMPREPLY[@]/%/=}")
}

_lcdctl() {
	local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command word
	local commands="set unset show follow hide ack light image sysinfo status history view screenshot press keys on raw"
	local words="--address --token-file --timeout"

	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		[[ -z $command && " $commands " == *" $word "* ]] && command=$word
	done
	case $command in
	"") words+=" $commands --help --version" ;;
	set)
		words+=" --page --display --priority --duration --unit --decimals --scale --as --names --min --max --graph --trend"
		words+=" --warn --crit --ok --alert --for --ttl --missing --caption --width --level --pick"
		;;
	unset) words+=" --page --display" ;;
	show | follow) words+=" --id --row --severity --priority --ttl --bar --graph --min --max --height --size --display" ;;
	hide) words+=" --all --id --row --display" ;;
	ack) words+=" --all --id --display" ;;
	light) words+=" on off auto toggle --ttl --display" ;;
	image) words+=" --invert --id --priority --ttl --display" ;;
	sysinfo) words+=" --interval --priority --fahrenheit --pages --once host ip cpu temp mem disk load net uptime clock date power" ;;
	status | history) words+=" --json" ;;
	on) words+=" --confirm --remote --display" ;;
	view | screenshot | keys) words+=" --display" ;;
	press) words+=" --display Enter Escape Up Down Left Right" ;;
	esac
	# With no words to offer, bash completes file names.
	case $previous:$command:$current in
	--priority:*) words="hidden background info foreground alert input" ;;
	--severity:*) words="emergency critical error warning info ok" ;;
	--missing:*) words="emergency critical error warning info never none" ;;
	--as:*) words="text bytes duration age none" ;;
	--alert:*) words="warn crit never" ;;
	--page:* | [!-]*:set:[!-]* | [!-]*:set: | [!-]*:unset:[!-]* | [!-]*:unset:)
		_lcdctl_names "$previous" "$command" "$current"
		return
		;;
	--json:* | --all:* | --remote:* | --once:*) ;;
	-*:* | *:image:[!-]* | *:image: | *:screenshot:[!-]* | *:screenshot:) words= ;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _lcdctl lcdctl
