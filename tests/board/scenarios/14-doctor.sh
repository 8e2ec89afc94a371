# doctor passes a stock board, names a fix for each fault, and changes nothing.
configure
haofctl doctor >/run/doctor
check grep -E '^ok +job overhead +measured [0-9.]+ us a run' /run/doctor
check not grep -E '^warning|power mode' /run/doctor

stage a57_sensor_fails 1
set_cpufreq 0 scaling_min_freq 2035200
check says 'BCPU-therm cannot be read' haofctl doctor
check says 'undo jetson_clocks' haofctl doctor
set_cpufreq 0 scaling_min_freq 345600

check not su -s /bin/sh -c 'haofctl doctor' nobody
check says 'run as root' su -s /bin/sh -c 'haofctl doctor' nobody
same "$(ls /var/lib/haof)" ""
left_as
