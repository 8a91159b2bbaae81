// A frame, its settings and Linux's picture of it, as a file that goes from a program for Linux to one for Windows.
#pragma once

#include <phasor/settings.h>

#include <filesystem>
#include <fstream>
#include <vector>

namespace phasor::test {

struct Case {
    /// Both systems lay this out alike. The settings' pointers are null.
    struct Head {
        uint32_t features = PHASOR_FEATURE_DOF;
        uint32_t depth_samples = 1;
        phasor_extent extent{};
        phasor_dof dof{};
    } head;
    /// Each has the head's extent. The sheet's two are empty without its feature.
    std::vector<float> colour, depth, sheet, sheet_depth, expected;

    void write(const std::filesystem::path& path) {
        std::ofstream file(path, std::ios::binary);
        file.exceptions(std::ios::failbit | std::ios::badbit);
        for_each_part([&](void* bytes, size_t size) { file.write(static_cast<char*>(bytes), std::streamsize(size)); });
    }

    static Case read(const std::filesystem::path& path) {
        std::ifstream file(path, std::ios::binary);
        file.exceptions(std::ios::failbit | std::ios::badbit);
        Case loaded;
        loaded.for_each_part(
            [&](void* bytes, size_t size) { file.read(static_cast<char*>(bytes), std::streamsize(size)); });
        return loaded;
    }

private:
    template <typename Transfer>
    void for_each_part(Transfer transfer) {
        transfer(&head, sizeof head);
        for (std::vector<float>* values : {&colour, &depth, &sheet, &sheet_depth, &expected}) {
            uint64_t count = values->size();
            transfer(&count, sizeof count);
            values->resize(count);
            transfer(values->data(), count * sizeof(float));
        }
    }
};

} // namespace phasor::test
