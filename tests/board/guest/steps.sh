# shellcheck shell=sh disable=SC2034
# The words that scenarios are written in.

CPUS=/sys/devices/system/cpu
RT_RUNTIME=/proc/sys/kernel/sched_rt_runtime_us
DROP_INS=/run/systemd/system/haofd.service.d
CONFIG=/etc/haof/haof.toml
A57='0 3 4 5'
DENVER='1 2'

# Assertions

fail() {
    echo "$*" >&2
    exit 1
}

check() {
    "$@" || fail "not true: $*"
}

not() {
    ! "$@"
}

# Guest time is free while the guest is idle.
eventually() {
    for _ in $(seq 20); do
        ! "$@" || return 0
        sleep 4
    done
    fail "never true: $*"
}

same() {
    [ "$1" = "$2" ] || fail "got \"$1\", not \"$2\""
}

# says PATTERN COMMAND...: whatever its exit status.
says() {
    _pattern=$1
    shift
    "$@" >/run/said 2>&1 || true
    grep -qE "$_pattern" /run/said
}

# json FILTER ARGUMENT...: whether the filter holds for that haofctl command's result.
json() {
    _filter=$1
    shift
    haofctl "$@" --json | gojq --exit-status "$_filter" >/dev/null
}

# figure TEXT...: a measurement, which is printed even if the scenario passes.
figure() {
    echo "    $*" >>/run/figures
}

# Acting on the board

# stage PARAMETER VALUE: see module/tx2sim.c.
stage() {
    echo "$2" >"/sys/module/tx2sim/parameters/$1"
}

# set_online 0|1 CPU...
set_online() {
    _state=$1
    shift
    for _cpu in "$@"; do
        echo "$_state" >"$CPUS/cpu$_cpu/online"
    done
}

set_cpufreq() {
    echo "$3" >"$CPUS/cpu$1/cpufreq/$2"
}

# nvpmodel 0|1|3: does to the CPUs what NVIDIA's tool does for MAXN, Max-Q and the default mode.
nvpmodel() {
    set_online $(($1 == 0)) 1 2
    case $1 in
        0) set_cpufreq 0 scaling_max_freq 2035200 && set_cpufreq 1 scaling_max_freq 2035200 ;;
        1) set_cpufreq 0 scaling_max_freq 1200000 ;;
        3) set_cpufreq 0 scaling_max_freq 2000000 ;;
    esac
    record_nvpmodel "$1"
}

record_nvpmodel() {
    mkdir -p /var/lib/nvpmodel
    echo "pmode:000$1 fmode:quiet" >/var/lib/nvpmodel/status
}

# Observing the board

online_is() {
    [ "$(cat $CPUS/online)" = "$1" ]
}

worker_cgroups() {
    find /sys/fs/cgroup/freezer -name 'haof-worker-*'
}

cpufreq() {
    cat "$CPUS/cpu$1/cpufreq/$2"
}

cpufreq_is() {
    [ "$(cpufreq "$1" "$2")" = "$3" ]
}

# Shows Denver's even while it is offline: it comes back with the governor that it last had.
settings() {
    echo "online $(cat $CPUS/online) rt $(cat $RT_RUNTIME)"
    _was=$(cat $CPUS/cpu1/online)
    set_online 1 1
    for _policy in 0 1; do
        (cd $CPUS/cpu$_policy/cpufreq && cat scaling_governor scaling_min_freq scaling_max_freq) | xargs
    done
    set_online "$_was" 1
}

# The names of the daemon's processes and its tasks', a line for each.
processes() {
    cat /proc/[0-9]*/comm 2>/dev/null | grep -E 'haof|probe|stringsearch|linger|^load' || true
}

STOCK_SETTINGS='online 0,3-5 rt 950000
schedutil 345600 2035200
schedutil 345600 2035200'

# Nothing of the service is left, and the settings are these, by default those of a fresh boot.
left_as() {
    same "$(settings)" "${1:-$STOCK_SETTINGS}"
    same "$(processes)" ""
    same "$(worker_cgroups)" ""
    check not test -e /run/haof/settings
}

# The service

# configure [LINE...]: the usual tasks, with these lines added to [board].
configure() {
    printf '%s\n' "$@" | sed '/^profile/r /dev/stdin' /board/tasks.toml >$CONFIG
}

# Begins a configuration that has only this worker core, and no task yet.
configure_core() {
    printf '[board]\nprofile = "auto"\ncores = [%s]\n' "$1" >$CONFIG
}

# add_task NAME PERIOD WCET LINE...
add_task() {
    printf '[[task]]\nname = "%s"\nperiod = "%s"\nwcet = "%s"\n' "$1" "$2" "$3" >>$CONFIG
    shift 3
    printf '%s\n' "$@" >>$CONFIG
}

override_unit() {
    mkdir -p $DROP_INS
    printf '%s\n' '[Service]' "$@" >$DROP_INS/test.conf
    systemctl daemon-reload
}

# add_unit NAME LINE...: another service, with these lines in [Service].
add_unit() {
    _name=$1
    shift
    printf '%s\n' '[Unit]' DefaultDependencies=no '[Service]' "$@" >"/run/systemd/system/$_name.service"
    systemctl daemon-reload
}

service() {
    systemctl show --value --property "$1" haofd
}

service_is() {
    [ "$(service "$1")" = "$2" ]
}

start() {
    configure "$@"
    systemctl start haofd
    eventually runs_as_planned
}

journal_cursor() {
    journalctl --lines 0 --show-cursor --quiet | sed 's/^-- cursor: //'
}

# The daemon's account

# event KIND [PATTERN]
event() {
    haofctl events --kind "$1" --csv | sed 1d | grep -qE "${2:-.}"
}

# task_figure TASK FILTER: of that task's entry in `haofctl tasks`.
task_figure() {
    haofctl tasks --json | gojq --raw-output ".tasks[] | select(.name == \"$1\") | $2"
}

# A line "TASK CPU KHZ" for each copy, or "TASK shed 0".
# shellcheck disable=SC2016  # jq's own variable
plan() {
    haofctl status --json | gojq --raw-output '.tasks[] | .name as $task
        | (.copies[0] // {cpu: "shed", mhz: 0}), .copies[1:][]
        | "\($task) \(.cpu) \(.mhz * 1000 | round)"'
}

result_of() {
    cat "/srv/$1" 2>/dev/null || cat "/home/nobody/$1" 2>/dev/null
}

# Whether every task has a place, and each probe's next job runs there, at that step or at the faster
# one that another core of its cluster needs. Leaves the plan in /run/plan.
runs_as_planned() {
    rm -f /srv/probe-? /home/nobody/probe-?
    sleep 5
    plan >/run/plan
    grep -q probe /run/plan && ! grep -q shed /run/plan || return 1
    while read -r _task _cpu _khz; do
        [ "$_task" != search ] || continue
        _seen=$(result_of "$_task" | sed -n "s/^cpu=$_cpu khz=\([0-9]*\) fifo=1 .*/\1/p")
        [ "${_seen:-0}" -ge "$_khz" ] || return 1
    done </run/plan
}

# runs_on CPU...: and on no others.
runs_on() {
    runs_as_planned && ! cut -d ' ' -f 2 /run/plan | grep -qv "[$*]"
}

# runs_between LOWEST_KHZ HIGHEST_KHZ CPU...: as planned, with those cores' copies in that range.
runs_between() {
    runs_as_planned && awk -v low="$1" -v high="$2" -v cpus="$3" \
        'index(cpus, $2) && ($3 < low || $3 > high) { exit 1 }' /run/plan
}

top_khz() {
    cut -d ' ' -f 3 /run/plan | sort -n | tail -n 1
}

cpu_of() {
    awk -v task="$1" '$1 == task { print $2; exit }' /run/plan
}

# The daemon has not been restarted, and every job so far has ended well.
lost_nothing() {
    check service_is NRestarts 0
    check json '.tasks | length > 0 and all(.ok > 0 and .failed + .missed == 0)' tasks
}

total_wear() {
    haofctl wear --json | gojq '[.cores[].damage.total] | add'
}
