# What haofctl and haof-design share: the command line, results as tables, JSON and CSV, and
# self-contained HTML pages with charts.
haof_layer(cli  USES files LIBRARIES dep::cli11 dep::json)
haof_layer(html USES cli)

target_compile_definitions(haof_cli PRIVATE HAOF_VERSION="${PROJECT_VERSION}")
# This file runs once, so optimising CLI11 would only slow the build.
set_source_files_properties(cli/command_line.cpp PROPERTIES
    COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)

find_file(HAOF_CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js NO_CMAKE_FIND_ROOT_PATH)
if(NOT HAOF_CHART_JS)
    message(FATAL_ERROR "Chart.js 3 is missing: install libjs-chart.js, or run tools/demo")
endif()
haof_embed(haof_html chart_library ${HAOF_CHART_JS})
haof_embed(haof_html page_script html/page.js)
haof_embed(haof_html page_style html/page.css)
