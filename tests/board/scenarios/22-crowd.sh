# Short tasks keep their deadlines among 300 other processes, although the kernel does not list a
# process's children, and the worker's time for a job is what it is without them.
check not test -e /proc/thread-self/children

# The worker's nanoseconds for each job, over 100 periods.
worker_time() {
    _stat=$(grep -l haof-worker /proc/[0-9]*/comm | sed 's/comm$/schedstat/')
    read -r _before _ <"$_stat"
    sleep 2
    read -r _after _ <"$_stat"
    echo $(((_after - _before) / 100))
}

# loses_little TASK LEAST_JOBS
loses_little() {
    _counts=$(task_figure "$1" '"\(.failed + .missed) \(.released)"')
    figure "$1 lost ${_counts% *} of ${_counts#* } jobs"
    check test "${_counts#* }" -ge "$2"
    check test $((${_counts% *} * 50)) -lt "${_counts#* }"
}

configure_core 3
add_task resident 20ms 2ms 'command = ["/board/load", "resident"]' 'resident = true'
systemctl start haofd
alone=$(worker_time)
figure "$(haofctl events --kind overhead --csv | grep -o 'measured as [0-9.]* .s')"

/board/load crowd 300 &
crowd=$!
trap 'kill $crowd' EXIT
sleep 1
check test "$(processes | grep -c '^load')" -gt 300
crowded=$(worker_time)
figure "a job takes the worker $((alone / 1000)) us, and among 300 more processes $((crowded / 1000)) us"
check test "$alone" -gt 0
check test "$crowded" -lt $((alone * 5 / 4))
systemctl stop haofd
loses_little resident 200

configure_core 3
add_task hog 500ms 5ms 'command = ["/board/load", "burn", "900000"]'
add_task neighbour 20ms 4ms 'command = ["/board/load", "burn", "500"]'
systemctl start haofd
# The emulator runs its CPUs in turns, so the daemon's first searches on cpu 0 cost a few jobs here.
sleep 10
systemctl stop haofd
loses_little neighbour 480
same "$(task_figure hog '.ok == 0 and .failed >= 8')" true
