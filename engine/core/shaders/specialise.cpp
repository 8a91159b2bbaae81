#include "core/shaders/specialise.h"

#include "core/shaders/output_format.h"
#include "shared.h"

#include <phasor/errors.hpp>

#include <map>

namespace phasor::spirv {
namespace {

using namespace spv;
using Constants = std::array<uint32_t, gpu::SPECIALISATION_CONSTANTS>;

/// Words of OpTypeImage.
enum ImageWord : size_t { depth_word = 4, multisampled_word = 6, format_word = 8 };
/// Vulkan ignores whether an image type says so, but no two types may be alike.
constexpr uint32_t maybe_depth = 2;

/// By the numbers that shaders/shared.h gives them.
Constants constants_for(const phasor_setup& wanted, const Variant& variant) {
    const OutputFormat format = output_format(wanted.output_format);
    Constants constants{};
    constants[gpu::CONSTANT_ALPHA] = (wanted.features & PHASOR_FEATURE_ALPHA) != 0;
    constants[gpu::CONSTANT_FLOAT32] = (wanted.features & PHASOR_FEATURE_FLOAT32) != 0;
    constants[gpu::CONSTANT_COUNTERS] = (wanted.features & PHASOR_FEATURE_COUNTERS) != 0;
    constants[gpu::CONSTANT_DEPTH_SAMPLES] = wanted.depth_samples;
    std::memcpy(&constants[gpu::CONSTANT_LARGEST_OUTPUT], &format.largest, sizeof format.largest);
    constants[gpu::CONSTANT_OUTPUT_IS_SRGB] = format.is_srgb;
    constants[gpu::CONSTANT_OUTPUT_IS_BGR] = format.is_bgr;
    constants[gpu::CONSTANT_LEVEL] = uint32_t(variant.level);
    constants[gpu::CONSTANT_REACH] = uint32_t(variant.reach);
    constants[gpu::CONSTANT_TILES] = uint32_t(variant.tiles);
    constants[gpu::CONSTANT_IS_LIT] = variant.is_lit;
    constants[gpu::CONSTANT_STYLE] = uint32_t(variant.style);
    constants[gpu::CONSTANT_HAS_SHEET] = variant.has_sheet;
    constants[gpu::CONSTANT_IS_LAST] = variant.is_last;
    return constants;
}

void fit_image(std::span<uint32_t> words, const phasor_setup& wanted) {
    uint32_t& format = words[format_word];
    if (format == ImageFormatR11fG11fB10f) { // The OUTPUT_FORMAT of shaders/output_format.glsl.
        format = output_format(wanted.output_format).in_shader;
    } else if ((wanted.features & PHASOR_FEATURE_FLOAT32) &&
               (format == ImageFormatRgba16f || format == ImageFormatRgba16ui)) {
        format = format == ImageFormatRgba16f ? ImageFormatRgba32f : ImageFormatRgba32ui;
        words[depth_word] = maybe_depth;
    }
    if (words[multisampled_word] != 0 && wanted.depth_samples == 1) {
        words[multisampled_word] = 0;
        words[depth_word] = maybe_depth;
    }
}

/// The value of an OpSpecConstantOp. Shaders derive only whole numbers and truths from their constants.
uint32_t evaluate(Code words, const std::map<uint32_t, uint32_t>& values) {
    constexpr size_t operation_word = 3;
    const auto operand = [&](size_t index) { return int32_t(values.at(words[operation_word + 1 + index])); };
    switch (words[operation_word]) {
    case OpIAdd:
        return uint32_t(operand(0) + operand(1));
    case OpISub:
        return uint32_t(operand(0) - operand(1));
    case OpIMul:
        return uint32_t(operand(0) * operand(1));
    case OpSDiv:
        return uint32_t(operand(0) / operand(1));
    case OpShiftLeftLogical:
        return uint32_t(operand(0) << operand(1));
    case OpSelect:
        return uint32_t(operand(0) != 0 ? operand(1) : operand(2));
    case OpLogicalOr:
        return operand(0) != 0 || operand(1) != 0;
    case OpLogicalAnd:
        return operand(0) != 0 && operand(1) != 0;
    case OpLogicalNot:
        return operand(0) == 0;
    case OpIEqual:
        return operand(0) == operand(1);
    case OpINotEqual:
        return operand(0) != operand(1);
    case OpSGreaterThan:
        return operand(0) > operand(1);
    case OpSGreaterThanEqual:
        return operand(0) >= operand(1);
    case OpSLessThan:
        return operand(0) < operand(1);
    case OpSLessThanEqual:
        return operand(0) <= operand(1);
    default:
        throw Error(PHASOR_ERROR_UNSUPPORTED, "a shader derives a constant by an operation that the library lacks");
    }
}

/// Makes a plain constant of each specialisation constant, and of all that is derived from them.
std::vector<uint32_t> freeze_constants(Code code, const Constants& constants) {
    std::vector<uint32_t> frozen(code.begin(), code.begin() + header_words);
    std::map<uint32_t, uint32_t> values;
    uint32_t truth_type = 0;
    for_each_instruction(code, [&](uint32_t opcode, Code words) {
        if (opcode == OpTypeBool)
            truth_type = words[1];
        if (opcode == OpConstant || opcode == OpConstantTrue || opcode == OpConstantFalse)
            values[words[2]] = opcode == OpConstant ? words[3] : opcode == OpConstantTrue;
        if (opcode == OpSpecConstantOp)
            values[words[2]] = evaluate(words, values);

        if (opcode == OpDecorate && words[2] == DecorationSpecId)
            values[words[1]] = constants.at(words[3]);
        else if (opcode < OpSpecConstantTrue || opcode > OpSpecConstantOp)
            frozen.insert(frozen.end(), words.begin(), words.end());
        else if (const uint32_t value = values.at(words[2]); words[1] == truth_type)
            frozen.insert(frozen.end(), {3u << WordCountShift | uint32_t(value != 0 ? OpConstantTrue : OpConstantFalse),
                                         words[1], words[2]});
        else
            frozen.insert(frozen.end(), {4u << WordCountShift | OpConstant, words[1], words[2], value});
    });
    return frozen;
}

} // namespace

std::string Variant::words() const {
    const auto number = [](const char* name, int value) { return value != 0 ? name + std::to_string(value) : ""; };
    return number(" level=", level) + number(" reach=", reach) + number(" tiles=", tiles) + (is_lit ? " lit" : "") +
           number(" style=", style) + (has_sheet ? " sheet" : "") + (is_last ? " last" : "");
}

std::vector<uint32_t> specialise(Code code, const phasor_setup& setup, const Variant& variant, bool may_unroll) {
    constexpr size_t operands_word = 5, control_word = 3;
    std::vector<uint32_t> patched = freeze_constants(code, constants_for(setup, variant));
    for_each_instruction(std::span(patched), [&](uint32_t opcode, std::span<uint32_t> words) {
        if (opcode == OpTypeImage)
            fit_image(words, setup);
        // Sample 0 of a plain image is its level 0.
        if (opcode == OpImageFetch && words.size() > operands_word && words[operands_word] == ImageOperandsSampleMask &&
            setup.depth_samples == 1)
            words[operands_word] = ImageOperandsLodMask;
        if (opcode == OpLoopMerge && !may_unroll)
            words[control_word] &= ~uint32_t{LoopControlUnrollMask};
    });
    return patched;
}

} // namespace phasor::spirv
