# bash completion for lcdctl(1)
# shellcheck shell=bash

_lcdctl() {
	local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command word
	local commands="show follow hide ack light image sysinfo status history view screenshot press raw"
	local words="--address --token-file --timeout"

	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		[[ -z $command && " $commands " == *" $word "* ]] && command=$word
	done
	case $command in
	"") words+=" $commands --help --version" ;;
	show | follow) words+=" --id --row --severity --priority --ttl --bar --graph --min --max --height --size --display" ;;
	hide) words+=" --all --id --row --display" ;;
	ack) words+=" --all --id --display" ;;
	light) words+=" on off auto --ttl --display" ;;
	image) words+=" --invert --id --priority --ttl --display" ;;
	sysinfo) words+=" --interval --priority --fahrenheit host ip cpu temp mem disk load net uptime clock date power" ;;
	status | history) words+=" --json" ;;
	view | screenshot) words+=" --display" ;;
	press) words+=" --display Enter Escape Up Down Left Right" ;;
	esac
	# With no words to offer, bash completes file names.
	case $previous:$command:$current in
	--priority:*) words="hidden background info foreground alert input" ;;
	--severity:*) words="emergency critical error warning info ok" ;;
	--json:* | --all:*) ;;
	-*:* | *:image:[!-]* | *:image: | *:screenshot:[!-]* | *:screenshot:) words= ;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _lcdctl lcdctl
