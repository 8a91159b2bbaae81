// Groups of options that several commands share.
#pragma once

#include "host/device.h"
#include "io/settings/settings.h"
#include "options/parser.h"

#include <map>

namespace phasor::options {

class DeviceOption {
public:
    void add_to(Command& command);
    host::DeviceOptions options() const;

private:
    std::string selector_;
    bool validate_ = false;
};

class KernelOptions {
public:
    void add_to(Command& command);
    /// What the flags leave open comes from `fallback`.
    io::KernelFile resolve(kernel::Choice fallback = kernel::blur_default) const;
    const std::string& path() const { return path_; }
    bool is_set() const { return components_ || family_ || !path_.empty(); }

private:
    std::optional<int> components_, family_;
    std::string path_;
};

class DepthOptions {
public:
    void add_to(Command& command);
    io::DepthSource source() const;

private:
    std::string path_, channel_;
    std::optional<int> kind_;
    bool reversed_ = false;
    bool keeps_edges_ = false;
};

/// Everything in a settings file. Flags override the file.
class SettingsOptions {
public:
    void add_to(Command& command);
    io::Settings resolve(io::Settings settings = {}) const;
    /// Throws unless focus and aperture are both known.
    void require_lens(bool has_other_focus) const;
    /// Throws for a flag that would have no effect with the resolved settings and this map.
    void require_all_used(const io::Settings& settings, io::DepthKind kind) const;
    /// Completes resolved settings for a shot. Throws if what they make sharp, and `focus_end` too, is plainly in other
    /// units than its map.
    io::Settings fit(io::Settings settings, const io::Shot& shot, const io::DepthSource& source,
                     std::optional<float> focus_end = {}) const;
    /// Those that resolved settings came from, less the sheet.
    std::vector<io::Path> files(const io::Settings& settings) const {
        return {path_, kernel_.path(), settings.aperture_path};
    }
    bool has_tone_map() const { return tone_map_.has_value(); }
    bool has(const std::string& key) const { return numbers_.at(key).has_value(); }

private:
    std::string path_, aperture_, sheet_;
    std::map<std::string, std::optional<float>> numbers_;
    std::optional<int> quality_, tone_map_, blades_;
    bool autofocus_ = false;
    std::optional<int> exact_texels_;
    bool exact_ = false;
    bool aliased_ = false;
    KernelOptions kernel_;
};

/// A frame with the sheet that `sheet` names, or else with the one that a deep file holds. Exact mode takes a deep file
/// flat.
io::Shot read_input(const io::Path& colour, const io::DepthSource& depth, const io::Path& sheet, bool exact);

} // namespace phasor::options
