// Gathers the whole output of `haofctl lifetime`, for one case or for a sweep, in a form that can
// be printed as text, JSON, CSV or HTML.
#pragma once

#include "html/page.hpp"
#include "lifetime/lifetime_subject.hpp"

namespace haof::ctl {

/// Holds all that `haofctl lifetime` has found, ready for any format.
struct LifetimeReport {
    std::string subject;
    std::vector<std::string> sentences;
    std::vector<Listing> tables;
    std::vector<Chart> charts;
    std::vector<std::string> notes;

    Json::Object json;
    Listing csv;

    void add_to(Page& page) const;
};

/// Makes the report for a query with one ambient and one load. Throws Infeasible.
LifetimeReport life_report(const LifetimeSubject& subject, const LifetimeQuery& query);

/// Makes the report of life against ambient or load. Throws Infeasible if the tasks fit at no point
/// of the sweep.
LifetimeReport sweep_report(const LifetimeSubject& subject, const LifetimeQuery& query);

}  // namespace haof::ctl
