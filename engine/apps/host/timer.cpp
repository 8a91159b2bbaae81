#include "apps/host/timer.h"

#include <algorithm>

namespace phasor::host {

double total_ms(const std::vector<PassTime>& passes) {
    double sum = 0;
    for (const PassTime& pass : passes)
        sum += pass.ms;
    return sum;
}

void add_time(std::vector<PassTime>& passes, const PassTime& more) {
    const auto same = std::ranges::find(passes, more.name, &PassTime::name);
    if (same == passes.end())
        passes.push_back(more);
    else
        same->ms += more.ms;
}

Timer::Timer(const Device& device)
    : device_(device), pool_(create(device, vkCreateQueryPool, vkDestroyQueryPool,
                                    {.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                     .queryType = VK_QUERY_TYPE_TIMESTAMP,
                                     .queryCount = PHASOR_MAX_PASSES + 1},
                                    "a query pool")) {}

void Timer::attach(phasor_frame& frame) {
    frame.timestamps = device_.has_timestamps() ? VkQueryPool(pool_) : VK_NULL_HANDLE;
    frame.report = &report_;
}

std::vector<uint64_t> Timer::stamps(uint32_t count) const {
    std::vector<uint64_t> values(count);
    check(vkGetQueryPoolResults(device_, pool_, 0, count, count * sizeof(uint64_t), values.data(), sizeof(uint64_t),
                                VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT),
          "reading timestamps");
    return values;
}

std::vector<PassTime> Timer::read() const {
    if (!device_.has_timestamps() || report_.pass_count == 0)
        return {};
    const std::vector<uint64_t> values = stamps(report_.pass_count + 1);
    std::vector<PassTime> passes;
    for (uint32_t i = 0; i < report_.pass_count; ++i)
        add_time(passes, {report_.pass_names[i], device_.elapsed_ms(values[i], values[i + 1])});
    return passes;
}

void Timer::enclose(VkCommandBuffer commands, const std::function<void()>& record) {
    if (!device_.has_timestamps())
        throw std::runtime_error("the device has no timestamps");
    report_.pass_count = 1;
    report_.pass_names[0] = "all";
    vkCmdResetQueryPool(commands, pool_, 0, 2);
    vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, pool_, 0);
    record();
    vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, pool_, 1);
}

double Timer::measure(const std::function<void(VkCommandBuffer)>& record) {
    device_.run([&](VkCommandBuffer commands) { enclose(commands, [&] { record(commands); }); });
    return total_ms(read());
}

} // namespace phasor::host
