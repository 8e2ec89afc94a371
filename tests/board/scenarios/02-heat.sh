# Work leaves whichever cluster's sensor is over max_celsius.
start 'max_celsius = 80'

stage a57_temp 90000
eventually event too_hot
eventually runs_on "$DENVER"

stage a57_temp 40000
eventually event cooled
stage denver_temp 90000
eventually runs_on "$A57"
lost_nothing
systemctl stop haofd

# With nowhere cooler to go, a plan that ran fast for fear of soft errors slows down.
stage denver_temp 40000
configure 'max_celsius = 80'
sed -i 's/^rate = .*/rate = 1e-3/' $CONFIG
systemctl start haofd
eventually runs_as_planned
fast=$(top_khz)
stage a57_temp 90000
stage denver_temp 90000
eventually runs_between 345600 $((fast - 1)) "$A57 $DENVER"
lost_nothing
