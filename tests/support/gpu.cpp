#include "support/gpu.h"

#include "support/flush.h"

namespace phasor::test {
namespace {

struct Shared : testing::Environment {
    // Inside the run, so that a leak reported as the device closes still fails it.
    void TearDown() override { rig.reset(); }
    std::optional<check::Rig> rig;
};

Shared* const shared = static_cast<Shared*>(testing::AddGlobalTestEnvironment(new Shared));

} // namespace

host::DeviceOptions validated(const std::string& selector) {
    return {selector, [](const std::string& message) { ADD_FAILURE() << message; }};
}

check::Rig& rig() {
    if (!shared->rig)
        shared->rig.emplace(validated(), std::getenv("PHASOR_FLUSH_HALVES") ? flushing_loader : nullptr);
    return *shared->rig;
}

} // namespace phasor::test
