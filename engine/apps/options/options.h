// Groups of options that several commands share.
#pragma once

#include "apps/host/device.h"
#include "apps/parser/parser.h"
#include "apps/settings/settings.h"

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
    bool has(const std::string& key) const { return given_.at(key).value().has_value(); }

private:
    std::string path_, aperture_, sheet_;
    /// What a field's flag gave. Its type decides which of these is used.
    struct Given {
        std::optional<float> number;
        std::optional<int> whole;
        bool is_flagged = false;

        std::optional<double> value() const {
            return number ? *number : whole ? *whole : is_flagged ? std::optional(1.0) : std::nullopt;
        }
    };
    /// By key.
    std::map<std::string, Given> given_;
    KernelOptions kernel_;
};

} // namespace phasor::options
