haof_test(scenario LABEL scenario
          FOLDER .)
