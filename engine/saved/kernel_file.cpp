#include "saved/json.h"

namespace phasor::io {
namespace {

constexpr int kernel_version = 1;

design::Profile profile_from_json(const Json& json) {
    if (json.is_string())
        if (const auto named = design::named_profile(json.get<std::string>()))
            return *named;
    const auto is_pair = [](const Json& p) {
        return p.is_array() && p.size() == 2 && p[0].is_number() && p[1].is_number();
    };
    if (!json.is_array() || !std::all_of(json.begin(), json.end(), is_pair))
        throw std::runtime_error("profile: must be disc, ring, soap, soft, gaussian or a list of [radius, value]");
    std::vector<design::Profile::Point> points;
    for (const Json& pair : json)
        points.push_back({pair[0].get<double>(), pair[1].get<double>()});
    return design::custom_profile(points);
}

} // namespace

KernelFile kernel_from_json(const Json& json) {
    KernelFile file;
    file.kernel.transition = number_at(json, "transition");
    if (!json.contains("components") || !json["components"].is_array())
        throw std::runtime_error("components: must be a list");
    for (const Json& entry : json["components"]) {
        const std::string name = "components[" + std::to_string(file.kernel.components.size()) + "].";
        file.kernel.components.push_back({number_at(entry, "envelope", name), number_at(entry, "frequency", name),
                                          number_at(entry, "cos", name), number_at(entry, "sin", name)});
    }
    if (const std::string fault = kernel::find_fault(file.kernel); !fault.empty())
        throw std::runtime_error(fault);
    if (json.contains("profile"))
        file.profile = profile_from_json(json["profile"]);
    return file;
}

Json kernel_to_json(const KernelFile& file) {
    Json json{{"transition", file.kernel.transition}, {"profile", file.profile.name}};
    if (!file.profile.points.empty())
        json["profile"] = Json::array();
    for (const design::Profile::Point& point : file.profile.points)
        json["profile"].push_back({point.radius, point.value});
    for (const kernel::Component& c : file.kernel.components)
        json["components"].push_back(
            {{"envelope", c.envelope}, {"frequency", c.frequency}, {"cos", c.cos_weight}, {"sin", c.sin_weight}});
    return json;
}

KernelFile parse_kernel(const std::string& text) {
    const Json json = parse_versioned(text, kernel_version);
    return kernel_from_json(json.contains("kernel") ? json["kernel"] : json); // A settings file holds one too.
}

bool holds_only_kernel(const std::string& text) {
    return parse_versioned(text, std::numeric_limits<int>::max()).contains("components");
}

std::string format_kernel(const KernelFile& file) {
    const design::Figures figures = design::measure(file.kernel, file.profile);
    Json json{{"version", kernel_version}};
    json.update(kernel_to_json(file));
    json["ripple"] = figures.ripple;
    json["half_level_radius"] = figures.half_radius;
    json["most_negative"] = figures.most_negative;
    json["largest_weight"] = figures.largest_weight;
    return json.dump(2) + "\n";
}

} // namespace phasor::io
