# A neighbour with a CPU share, such as Docker, makes systemd put every service in a cpu cgroup.
# There the kernel refuses real-time priority.
add_unit neighbour 'ExecStart=/bin/sleep 9999' CPUShares=512
trap 'systemctl stop neighbour' EXIT

start
systemctl start neighbour
check test -d /sys/fs/cgroup/cpu/system.slice/haofd.service
eventually runs_as_planned

systemctl restart haofd
check event cgroup 'moved to the root cpu cgroup'
eventually runs_as_planned
check json '.tasks | all(.ok > 0 and .failed + .missed == 0)' tasks

echo $$ >/sys/fs/cgroup/cpu/system.slice/tasks
check says 'cpu.rt_runtime_us is 0, so haofd moves to the root one' haofctl doctor
