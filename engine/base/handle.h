// Owns an object of a C library.
#pragma once

#include <memory>

namespace phasor::io {

template <auto Release>
struct Releaser {
    void operator()(auto* object) const { Release(object); }
};

template <typename T, auto Release>
using Handle = std::unique_ptr<T, Releaser<Release>>;

} // namespace phasor::io
