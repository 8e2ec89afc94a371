haof_test(scenario LABEL scenario
          SOURCES arming_test.cpp control_test.cpp dispatch_test.cpp flux_test.cpp
                  phase_test.cpp plan_change_test.cpp quarantine_test.cpp reload_test.cpp
                  simulation_test.cpp takeover_test.cpp)
