#include "design/learning/cross_layer.hpp"

#include <cmath>
#include <numeric>

namespace haof::inline learning {

double CrossLayerModel::component_rate_per_s(std::size_t component, double charge_fc,
                                             double flux) const {
    constexpr double cm2_per_um2 = 1e-8;
    return upsets_per_particle * flux * area_um2[component] * cm2_per_um2 *
           std::exp(-charge_fc / collection_fc[component]);
}

double CrossLayerModel::system_rate_per_s(const PerComponent& charges_fc, double flux) const {
    double rate_per_s = 0;
    for (std::size_t i = 0; i < component_count; ++i) {
        rate_per_s += share[i] * avf[i] * component_rate_per_s(i, charges_fc[i], flux);
    }
    return rate_per_s;
}

double CrossLayerModel::system_charge_fc(const PerComponent& charges_fc) const {
    return std::inner_product(share.begin(), share.end(), charges_fc.begin(), 0.0);
}

}  // namespace haof::learning
