target_sources(haof_lib PRIVATE
    activity.cpp heat_record.cpp least_squares.cpp power_fit.cpp thermal_fit.cpp thermal_search.cpp
    thermal_terms.cpp)
