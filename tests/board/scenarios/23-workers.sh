# Within the unit's sandbox, on a kernel that counts in jiffies, workers time short commands rightly
# and find a helper that has left its session.
same "$(/board/load wait4 3500) $(/board/load wait4 6000)" '0 4000'

# The daemon opens a task's files with the rights of the task's user.
override_unit 'ExecStartPre=/board/load credentials'
configure_core 3
add_task direct 250ms 8ms 'command = ["/board/load", "burn", "3500"]'
add_task shell 250ms 12ms 'command = ["/bin/sh", "-c", "/board/load burn 3500; exit"]'
add_task stray 250ms 8ms 'command = ["/board/load", "stray"]' 'resident = true'
systemctl start haofd
sleep 4
same "$(worker_cgroups | wc -l)" 3
same "$(cat /srv/stray)" 'fifo=1 then fifo=0'
# The emulator runs its CPUs in turns, so a first job can be charged for systemd's work at the start.
check json '.tasks | length == 3 and all(.ok > 10 and .failed + .missed <= 1)' tasks
systemctl stop haofd
left_as

direct=$(task_figure direct '.mean_run_s * 1e6 | round')
shell=$(task_figure shell '.mean_run_s * 1e6 | round')
figure "3500 us of work counts as $direct us, and through sh -c as $shell us"
check test "$direct" -ge 3500 -a "$direct" -lt 3800
# With the shell's own start, and as an upper bound.
check test "$shell" -ge "$direct" -a "$shell" -lt 7000
