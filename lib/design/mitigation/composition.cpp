#include "design/mitigation/composition.hpp"

namespace haof::design {
namespace {

/// The factors of all layers together.
struct LayerFactors {
    double faults = 1;
    double time = 1;
    double area = 1;
    double power = 1;
};

/// Returns the metrics of all the part's runs, with no layer and no method.
WorkMetrics unprotected(const Part& part) {
    WorkMetrics once{.hazard = part.faults_per_s * part.vulnerability * part.time.count(),
                     .mean_time = part.time};
    for (const Part& inner : part.parts) {
        once = in_sequence(once, unprotected(inner));
    }
    return repeated(once, part.count);
}

class Composition {
public:
    explicit Composition(const LayeredModel& model) {
        for (const Layer& layer : model.layers) {
            layers_.faults *= layer.passed_share();
            layers_.time *= 1 + layer.time_overhead;
            layers_.area *= 1 + layer.area_overhead;
            layers_.power *= 1 + layer.power_overhead;
        }
        const Work work = work_of(model.application);
        if (work.checkpointed > Seconds{}) {
            allowed_slowdown_ = (model.deadline - work.fixed) / work.checkpointed;
        }
    }

    WorkMetrics add(const Part& part, const std::string& path) {
        const std::size_t position = results.size();
        results.push_back({path, part.kind, part.protection});
        WorkMetrics body = part.parts.empty() ? leaf(part) : WorkMetrics{};
        for (const Part& inner : part.parts) {
            const bool is_whole = part.kind == PartKind::application;
            body = in_sequence(body, add(inner, is_whole ? inner.name : path + "/" + inner.name));
        }
        PartResult& result = results[position];
        if (part.protection.method == Method::checkpoint && !part.protection.intervals) {
            result.protection.intervals =
                best_intervals(body, part.protection, allowed_slowdown_ * body.mean_time);
        }
        result.metrics = repeated(protect(body, result.protection), part.count);
        result.masking_factor = masking_factor(unprotected(part), result.metrics);
        return result.metrics;
    }

    std::vector<PartResult> results;

private:
    /// The time of all a part's runs without faults and without what checkpoints add.
    struct Work {
        Seconds fixed{};
        Seconds checkpointed{};
    };

    [[nodiscard]] Work work_of(const Part& part) const {
        Work once{part.time * layers_.time + part.protection.vote};
        for (const Part& inner : part.parts) {
            const auto [fixed, checkpointed] = work_of(inner);
            once = {once.fixed + fixed, once.checkpointed + checkpointed};
        }
        const auto count = static_cast<double>(part.count);
        return part.protection.method == Method::checkpoint
                   ? Work{{}, count * once.fixed}
                   : Work{count * once.fixed, count * once.checkpointed};
    }

    [[nodiscard]] WorkMetrics leaf(const Part& part) const {
        WorkMetrics metrics = unprotected_work(
            part.time * layers_.time, part.faults_per_s * part.vulnerability * layers_.faults,
            part.area * layers_.area, part.watts * layers_.power);
        if (part.kind == PartKind::accelerator) {
            std::swap(metrics.processor_area, metrics.own_area);
        }
        return metrics;
    }

    double allowed_slowdown_ =
        1;  ///< how many times as long as its work a checkpointed part may take
    LayerFactors layers_;
};

}  // namespace

std::vector<PartResult> compose(const LayeredModel& model) {
    Composition composition{model};
    composition.add(model.application, model.application.name);
    return std::move(composition.results);
}

}  // namespace haof::design
