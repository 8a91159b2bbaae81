// Direct3D 12's pictures against those of Vulkan on Linux, and its barriers against Direct3D's rules.
#include "windows/suite/stage.h"

namespace phasor::test::picture_tests {
namespace {

using Picture = testing::TestWithParam<const char*>;

TEST_P(Picture, AgreesWithLinux) {
    Stage stage(GetParam());
    expect_agreement(stage.render(create_context(stage.config)), stage.given);
}

INSTANTIATE_TEST_SUITE_P(, Picture, all_cases, [](const auto& test) { return std::string(test.param); });

// The other two kinds of barrier are sometimes there to spare, since a record may follow any other.
TEST(Hazards, AreFoundWhenABarrierIsTakenOut) {
    Stage stage("autofocus");
    const Context context = create_context(stage.config);
    stage.render(context);
    std::map<D3D12_RESOURCE_BARRIER_TYPE, int> found, missed;
    for (size_t at = 0; at < stage.events.size(); ++at) {
        const Barriers* call = std::get_if<Barriers>(&stage.events[at]);
        if (!call)
            continue;
        std::vector<Event> without_call = stage.events;
        without_call.erase(without_call.begin() + ptrdiff_t(at));
        EXPECT_NE(find_hazard(without_call), "") << "event " << at;
        for (size_t i = 0; i < call->size(); ++i) {
            std::vector<Event> without_one = stage.events;
            Barriers& rest = std::get<Barriers>(without_one[at]);
            rest.erase(rest.begin() + ptrdiff_t(i));
            ++(find_hazard(without_one).empty() ? missed : found)[(*call)[i].Type];
        }
    }
    EXPECT_EQ(missed[D3D12_RESOURCE_BARRIER_TYPE_TRANSITION], 0);
    EXPECT_GT(found[D3D12_RESOURCE_BARRIER_TYPE_UAV], 0);
    EXPECT_GT(found[D3D12_RESOURCE_BARRIER_TYPE_ALIASING], 0);
}

} // namespace
} // namespace phasor::test::picture_tests
