// What is said of a setting, once, in table.h; and how its value is found in its struct.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>

namespace phasor::settings {

/// A number is a float. The others are whole numbers of 32 bits.
enum class Type { number, count, toggle, choice };
/// Where its control stands, in the demo and in Godot. An engine's settings have none, since only a program knows them.
enum class Group { engine, picture, focus, lens, ranges, sides, aperture, highlights };

struct Range {
    double low = 0, high = 0;
};

struct Setting {
    /// Its member, as C spells it.
    const char* name;
    size_t offset;
    Type type = Type::number;
    /// How many values it has. In files and flags, the two of a pair end in _x and _y.
    size_t length = 1;
    /// Of a number or a count.
    Range range{};
    std::array<double, 4> initial{};
    const char* unit = "";
    /// A word for each value of a choice. A toggle may have two, which files then hold.
    std::span<const char* const> words{};
    /// Its name in settings files and its flag, if it has those and they differ from `name`. A toggle's flag turns it
    /// from its default. Empty is none.
    const char* key = nullptr;
    const char* flag = nullptr;
    Group group = Group::engine;
    /// What a slider covers, if that is less than the range.
    Range slider{};
    bool is_logarithmic = false;
    /// The programs take it as a value of the depth map, which may be of either sign, and convert it.
    bool is_on_map = false;
    const char* help = "";

    Range allowed() const {
        return type == Type::choice ? Range{0, double(words.size() - 1)} : type == Type::toggle ? Range{0, 1} : range;
    }
    Range slider_range() const { return slider.low < slider.high ? slider : allowed(); }
    bool is_saved() const { return group != Group::engine && (!key || *key); }

    /// Such as "tilt[1]", and "tilt_y".
    std::string name_of(size_t index) const { return name + (length > 1 ? '[' + std::to_string(index) + ']' : ""); }
    std::string key_of(size_t index) const {
        return (key ? key : name) + std::string(length == 1 ? "" : index ? "_y" : "_x");
    }
    /// With its two dashes, or empty.
    std::string flag_of(size_t index) const {
        std::string spelt = flag ? flag : is_saved() ? key_of(index) : "";
        for (char& letter : spelt)
            letter = letter == '_' ? '-' : letter;
        return spelt.empty() ? "" : "--" + spelt;
    }

    double get(const void* owner, size_t index = 0) const {
        const char* bytes = static_cast<const char*>(owner) + offset + index * sizeof(float);
        int32_t whole = 0;
        float real = 0;
        std::memcpy(&whole, bytes, sizeof whole);
        std::memcpy(&real, bytes, sizeof real);
        return type == Type::number ? double(real) : double(whole);
    }
    /// The value is one that its type can hold.
    void set(void* owner, size_t index, double value) const {
        const auto real = float(value);
        const int32_t whole = type == Type::number ? 0 : int32_t(value);
        std::memcpy(static_cast<char*>(owner) + offset + index * sizeof(float),
                    type == Type::number ? static_cast<const void*>(&real) : &whole, sizeof real);
    }
};

using Table = std::span<const Setting>;

/// The struct with every default of its table.
template <typename T>
T defaults_from(Table table) {
    T value{};
    for (const Setting& setting : table)
        for (size_t index = 0; index < setting.length; ++index)
            setting.set(&value, index, setting.initial[index]);
    return value;
}

} // namespace phasor::settings
