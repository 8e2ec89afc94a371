# A start that fails says why and leaves the machine alone. Only a hopeful one is tried again.

# refused STATUS SUBSTATE PATTERN
refused() {
    since=$(journal_cursor)
    check not systemctl start haofd
    same "$(service ExecMainStatus) $(service SubState)" "$1 $2"
    systemctl stop haofd
    check says "$3" journalctl --unit haofd --after-cursor "$since"
    left_as
}

configure 'max_celcius = 80'
refused 2 failed 'haof.toml:6.*max_celsius'

configure 'cores = [3]'
sed -i 's/^wcet = .*/wcet = "2s"/' $CONFIG
refused 3 failed 'probe|search'

# The kernel would stop this task for 50 ms in each second.
printf '[[task]]\nname = "long"\ncommand = ["/board/probe"]\nperiod = "20s"\ndeadline = "5.1s"\nwcet = "5s"\n' >$CONFIG
refused 3 failed lift_rt_throttling

# This one fails after it has changed the machine: Denver is online by then.
configure 'cores = [1, 2]'
mkdir -p /sys/fs/cgroup/cpuset/a57
echo 0,3-5 >/sys/fs/cgroup/cpuset/a57/cpuset.cpus
echo 0 >/sys/fs/cgroup/cpuset/a57/cpuset.mems
check says 'no worker core can be used.*cpuset' \
    sh -c 'echo $$ >/sys/fs/cgroup/cpuset/a57/tasks && exec haofd'
rmdir /sys/fs/cgroup/cpuset/a57
left_as

configure
override_unit 'CapabilityBoundingSet=~CAP_SYS_NICE'
refused 1 auto-restart 'real-time priority.*CAP_SYS_NICE'
