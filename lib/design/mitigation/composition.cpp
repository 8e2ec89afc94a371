#include "design/mitigation/composition.hpp"

namespace haof::design {
namespace {

/// The factors of all layers together.
struct Stack {
    double faults = 1;
    double time = 1;
    double area = 1;
    double power = 1;
};

/// Returns the metrics of all the part's runs, with no layer and no method.
Process unprotected(const Part& part) {
    Process once{.hazard = part.faults_per_s * part.vulnerability * part.time.count(),
                 .mean_time = part.time};
    for (const Part& inner : part.parts) {
        once = in_sequence(once, unprotected(inner));
    }
    return repeated(once, part.count);
}

class Composition {
public:
    explicit Composition(const Description& description) {
        for (const Layer& layer : description.layers) {
            stack_.faults *= layer.passed_share();
            stack_.time *= 1 + layer.time_overhead;
            stack_.area *= 1 + layer.area_overhead;
            stack_.power *= 1 + layer.power_overhead;
        }
        const Work work = work_of(description.application);
        if (work.checkpointed > Seconds{}) {
            stretch_ = (description.deadline - work.fixed) / work.checkpointed;
        }
    }

    Process add(const Part& part, const std::string& path) {
        const std::size_t position = results.size();
        results.push_back({path, part.kind, part.protection});
        Process body = part.parts.empty() ? leaf(part) : Process{};
        for (const Part& inner : part.parts) {
            const bool is_whole = part.kind == PartKind::application;
            body = in_sequence(body, add(inner, is_whole ? inner.name : path + "/" + inner.name));
        }
        PartResult& result = results[position];
        if (part.protection.method == Method::checkpoint && !part.protection.intervals) {
            result.protection.intervals =
                best_intervals(body, part.protection, stretch_ * body.mean_time);
        }
        result.process = repeated(protect(body, result.protection), part.count);
        result.masking_factor = masking_factor(unprotected(part), result.process);
        return result.process;
    }

    std::vector<PartResult> results;

private:
    /// The time of all a part's runs without faults and without what checkpoints add.
    struct Work {
        Seconds fixed{};
        Seconds checkpointed{};
    };

    [[nodiscard]] Work work_of(const Part& part) const {
        Work once{part.time * stack_.time + part.protection.vote};
        for (const Part& inner : part.parts) {
            const auto [fixed, checkpointed] = work_of(inner);
            once = {once.fixed + fixed, once.checkpointed + checkpointed};
        }
        const auto count = static_cast<double>(part.count);
        return part.protection.method == Method::checkpoint
                   ? Work{{}, count * once.fixed}
                   : Work{count * once.fixed, count * once.checkpointed};
    }

    [[nodiscard]] Process leaf(const Part& part) const {
        Process process = bare_process(part.time * stack_.time,
                                       part.faults_per_s * part.vulnerability * stack_.faults,
                                       part.area * stack_.area, part.watts * stack_.power);
        if (part.kind == PartKind::accelerator) {
            std::swap(process.processor_area, process.own_area);
        }
        return process;
    }

    double stretch_ = 1;  ///< how many times as long as its work a checkpointed part may take
    Stack stack_;
};

}  // namespace

std::vector<PartResult> compose(const Description& description) {
    Composition composition{description};
    composition.add(description.application, description.application.name);
    return std::move(composition.results);
}

}  // namespace haof::design
