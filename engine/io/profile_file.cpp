#include "io/kernel_file.h"

#include "io/numbers.h"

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

} // namespace

design::Profile parse_profile(const std::string& text) {
    std::istringstream lines(text);
    std::vector<design::Profile::Point> points;
    bool value_first = false;
    int number = 0;
    for (std::string line; std::getline(lines, line);) {
        ++number;
        const std::vector<std::string> fields = split_fields(line);
        if (fields.empty() || is_comment(fields[0]))
            continue;
        const double first = number_in(fields[0]);
        const double second = fields.size() > 1 ? number_in(fields[1]) : NAN;
        if (points.empty() && std::isnan(first) && std::isnan(second)) { // A title or a header.
            value_first = fields.size() == 2 && (fields[1] == "radius" || fields[1] == "Radius" || fields[1] == "r");
            continue;
        }
        if (std::isnan(first) || std::isnan(second) || fields.size() != 2)
            throw std::runtime_error("line " + std::to_string(number) + ": expected a radius and a value, not '" +
                                     line.substr(0, 40) + "'");
        points.push_back(value_first ? design::Profile::Point{second, first} : design::Profile::Point{first, second});
        if (points.size() > max_points)
            throw std::runtime_error("has more than the limit of 4096 points");
    }
    return design::custom_profile(points);
}

} // namespace phasor::io
