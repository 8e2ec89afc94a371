// The scripts and the style sheet that are embedded in every HTML page: Chart.js, page.js and
// page.css.
#pragma once

#include <string_view>

namespace haof {

// The build generates the definitions from those files.
extern const std::string_view chart_library;
extern const std::string_view page_script;
extern const std::string_view page_style;

}  // namespace haof
