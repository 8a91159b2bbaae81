// src/plan.ts and src/planner.ts take these structs for so many words. A change to one is a change to those files.
#include <phasor/plan.h>

namespace {

template <typename T>
constexpr size_t words = sizeof(T) / sizeof(uint32_t);

static_assert(words<phasor_setup> == 7);
static_assert(words<phasor_target> == 18);
static_assert(words<phasor_resource> == 9);
static_assert(words<phasor_binding> == 2);
static_assert(words<phasor_shader> == 7);
static_assert(words<phasor_step> == 2);
static_assert(words<phasor_plan> == 6);
static_assert(words<phasor_pass> == 21);
static_assert(words<phasor_upload> == 3);
static_assert(words<phasor_frame_plan> == 9);

} // namespace
