# Under Max-Q, Denver stays off until the tasks need it or `cores` names it, and then keeps to the
# A57s' cap. Under the default mode it comes on as ever.
nvpmodel 1
configure
check says 'power mode +it caps the clocks at 1113.6 MHz; haofd leaves cpu 1 and 2 off' haofctl doctor
start
check online_is 0,3-5
check event core_left_off 'cpu 1 stays off'
check not event core_offline
haofctl health

# A reload brings more than the A57s can take at that speed, and one Denver core is enough.
for name in big-1 big-2 big-3; do
    add_task $name 4s 1.2s 'command = ["/board/probe"]' "output = \"/srv/$name\""
done
systemctl reload haofd
eventually online_is 0-1,3-5
eventually runs_between 345600 1113600 "$A57 $DENVER"
check grep ' 1 ' /run/plan
check event power_mode 'denver is held to 1113.6 MHz'
check not event shed
same "$(awk -F '[= ]' '$4 > 1113600' /srv/*)" ""
check says 'switches on cpu 1, which the tasks need, to run no faster' haofctl doctor

# The default mode's cap is no saving of power.
nvpmodel 3
eventually online_is 0,2-5
systemctl stop haofd
check online_is 0,3-5

# A plan that fears soft errors would run at the top step.
nvpmodel 1
configure 'cores = [1, 2]'
sed -i 's/^rate = .*/rate = 1e-3/' $CONFIG
systemctl start haofd
eventually runs_on 1 2
same "$(top_khz) $(cpufreq 1 scaling_cur_freq)" '1113600 1113600'
nvpmodel 0
eventually runs_between 1267200 2035200 "$DENVER"
