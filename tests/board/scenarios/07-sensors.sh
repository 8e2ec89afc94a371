# Sensors fail and talk nonsense, and the wall clock jumps.
start

stage a57_sensor_fails 1
eventually event sensor_failed 'BCPU-therm cannot be read'
stage denver_temp -256000
eventually event sensor_failed 'MCPU-therm gives the impossible value'
eventually runs_as_planned
stage a57_sensor_fails 0
stage denver_temp 40000
eventually event sensor_back MCPU-therm
check json '[.rows[].celsius] | unique == [null, 40]' history

wear=$(total_wear)
now=$(date +%s)
date -s "@$((now + 10 * 365 * 86400))"
eventually event clock_jump forward
date -s "@$((now - 365 * 86400))"
eventually event clock_jump back
eventually runs_as_planned
check json "[.cores[].damage.total] | add | . > $wear and . < 10 * $wear" wear
lost_nothing
date -s "@$((now + 3600))"
