#include "saved/json.h"

namespace phasor::io {

Json parse_versioned(const std::string& text, int newest) {
    const auto limit_nesting = [](int depth, nlohmann::json::parse_event_t, nlohmann::json&) {
        if (depth > max_nesting)
            throw std::runtime_error("is nested deeper than the limit of 32 levels");
        return true;
    };
    Json json;
    try {
        const nlohmann::json parsed = nlohmann::json::parse(text, limit_nesting, true, true);
        if (parsed.size() > 1000) // Ordered objects are searched key by key.
            throw std::runtime_error("has more than the limit of 1000 fields");
        json = parsed;
    } catch (const nlohmann::json::exception& error) {
        const std::string cause = error.what();
        throw std::runtime_error("is not valid JSON:" + cause.substr(cause.find(']') + 1));
    }
    if (!json.is_object())
        throw std::runtime_error("must hold a JSON object");
    const double version = number_at(json, "version");
    if (version > newest)
        throw std::runtime_error("version: " + json["version"].dump() + " is newer than this release reads (" +
                                 std::to_string(newest) + "); update Phasor");
    if (version < 1 || version != std::floor(version))
        throw std::runtime_error("version: must be a whole number from 1");
    return json;
}

double number_at(const Json& object, const std::string& key, const std::string& prefix) {
    if (!object.contains(key))
        throw std::runtime_error(prefix + key + ": is missing");
    if (!object[key].is_number())
        throw std::runtime_error(prefix + key + ": must be a number");
    return object[key].get<double>();
}

} // namespace phasor::io
