#include "saved/kernel_file.h"

#include "base/numbers.h"

#include <algorithm>
#include <cmath>
#include <sstream>

namespace phasor::io {
namespace {

constexpr size_t max_points = 4096;

/// Splits at the line's most telling separator, outside quotes, and drops padding and empty fields at the end.
std::vector<std::string> split_fields(const std::string& line) {
    char separator = ' ';
    for (const char candidate : {',', '|', '\t', ';'})
        if (line.find(candidate) < line.find_last_not_of(" \t"))
            separator = candidate;
    std::vector<std::string> fields(1);
    bool quoted = false;
    for (const char letter : line)
        if (letter == '"')
            quoted = !quoted;
        else if (letter == separator && !quoted)
            fields.emplace_back();
        else if (letter != '\t' && (letter != ' ' || !fields.back().empty()))
            fields.back() += letter;
    for (std::string& field : fields)
        field.resize(field.find_last_not_of(" ,;") + 1);
    if (separator == ' ')
        std::erase(fields, "");
    while (!fields.empty() && fields.back().empty())
        fields.pop_back();
    return fields;
}

/// A comma is a decimal point: radii and values have no use for thousands. NaN if it is no number.
double number_in(std::string field) {
    std::replace(field.begin(), field.end(), ',', '.');
    return parse_number<double>(field).value_or(NAN);
}

/// A spreadsheet's errors, such as #N/A and #REF!, begin as comments do. In any language they are one word in capitals.
bool is_comment(const std::string& field) {
    const bool capitals = std::ranges::none_of(field, [](char c) { return c == ' ' || (c >= 'a' && c <= 'z'); });
    return field.starts_with('#') && field != "#N/A" && !(capitals && (field.ends_with('!') || field.ends_with('?')));
}

struct Columns {
    size_t radius = 0;
    size_t value = 1;
};

/// A header may name them. Otherwise the value is the column after the radius, or before it if there is none after.
Columns columns_in(std::vector<std::string> header) {
    for (std::string& name : header)
        std::ranges::transform(name, name.begin(),
                               [](char c) { return c >= 'A' && c <= 'Z' ? char(c - 'A' + 'a') : c; });
    const auto radius =
        std::ranges::find_if(header, [](const std::string& name) { return name == "radius" || name == "r"; });
    if (radius == header.end() || header.size() < 2)
        return {};
    const auto value = std::ranges::find(header, "value");
    const auto beside = radius + 1 == header.end() ? radius - 1 : radius + 1;
    return {size_t(radius - header.begin()), size_t((value == header.end() ? beside : value) - header.begin())};
}

/// As in "0,5,0,75", where commas separate both the columns and the decimals.
bool may_be_split_decimals(const std::vector<std::string>& fields) {
    return std::ranges::all_of(
        fields, [](const std::string& field) { return field.find_first_not_of("0123456789") == std::string::npos; });
}

} // namespace

design::Profile parse_profile(const std::string& text) {
    std::istringstream lines(text);
    std::vector<design::Profile::Point> points;
    Columns columns;
    size_t width = 0;
    int number = 0;
    for (std::string line; std::getline(lines, line);) {
        ++number;
        const std::vector<std::string> fields = split_fields(line);
        if (fields.empty() || is_comment(fields[0]))
            continue;
        const auto column = [&](size_t index) { return index < fields.size() ? number_in(fields[index]) : NAN; };
        if (points.empty() && std::isnan(column(0)) && std::isnan(column(1))) { // A title or a header.
            columns = columns_in(fields);
            width = fields.size();
            continue;
        }
        width = points.empty() ? std::max(width, fields.size()) : width;
        const design::Profile::Point point{column(columns.radius), column(columns.value)};
        if (std::isnan(column(columns.radius)) || std::isnan(column(columns.value)) ||
            (fields.size() > width && may_be_split_decimals(fields)))
            throw std::runtime_error("line " + std::to_string(number) + ": expected a radius and a value, not '" +
                                     line.substr(0, 40) + "'");
        points.push_back(point);
        if (points.size() > max_points)
            throw std::runtime_error("has more than the limit of 4096 points");
    }
    return design::custom_profile(points);
}

} // namespace phasor::io
