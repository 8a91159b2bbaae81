#include "apps/host/measure.h"

#include "host_shaders.h"

#include <algorithm>

namespace phasor::host {

ComputePass copying(const Device& device, const Texture& from, const Texture& to) {
    return {device,
            shaders::copy_comp,
            {{VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, from.view()}, {VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, to.view()}}};
}

double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

Timing time_against_copy(const Device& device, const Processor& processor, int runs,
                         const std::function<std::vector<PassTime>()>& work) {
    const ComputePass copy = copying(device, processor.colour(), processor.output());
    Timer timer(device);
    const auto time_copy = [&] {
        return timer.measure([&](VkCommandBuffer commands) { copy.dispatch(commands, processor.output().extent()); });
    };
    time_copy();
    Timing timing{.passes = work()};
    std::vector<double> copies;
    std::vector<double> totals;
    std::vector<std::vector<double>> each(timing.passes.size());
    for (int run = 0; run < runs; ++run) {
        copies.push_back(time_copy());
        const std::vector<PassTime> passes = work();
        totals.push_back(total_ms(passes));
        for (size_t i = 0; i < each.size(); ++i)
            each[i].push_back(passes[i].ms);
    }
    timing.copy_ms = median(copies);
    timing.effect_ms = median(totals);
    for (size_t i = 0; i < each.size(); ++i)
        timing.passes[i].ms = median(each[i]);
    return timing;
}

Traffic count_traffic(const Device& device, const io::Shot& shot, const phasor_dof& dof) {
    Processor processor(device, {uint32_t(shot.colour.width), uint32_t(shot.colour.height)},
                        features_for(dof, shot.sheet.has_value()) | PHASOR_FEATURE_COUNTERS, dof.quality);
    processor.load(shot);
    processor.run(dof);
    const auto counts = processor.counters();
    const double fetched = 8.0 * counts[0] + 8.0 * counts[1];
    const double stored = 8.0 * counts[2] + 8.0 * counts[3];
    const auto pixels = double(shot.depth.values.size());
    // Nothing reads the output back.
    return {double(counts[0]), double(counts[2]), fetched + stored, 2 * stored - 8 * pixels + 2 * (8 + 4) * pixels};
}

} // namespace phasor::host
