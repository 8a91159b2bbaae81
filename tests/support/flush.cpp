#include "support/flush.h"

#include <utility>

namespace phasor::test {
namespace {

// Numbers from the SPIR-V specification, and from that of GLSL.std.450.
constexpr uint32_t op_ext_inst = 12, op_type_float = 22, op_type_vector = 23, op_quantize_to_f16 = 116;
constexpr uint32_t pack_half = 58, unpack_half = 62;
/// Words of OpExtInst.
enum Operand { result = 2, instruction = 4, argument = 5 };

} // namespace

std::vector<uint32_t> with_halves_flushed(std::span<const uint32_t> code) {
    std::vector<uint32_t> patched(code.data(), code.data() + header_words);
    uint32_t float_type = 0;
    uint32_t pair_type = 0;
    const auto quantise = [&](uint32_t into, uint32_t from) {
        patched.insert(patched.end(), {4u << 16 | op_quantize_to_f16, pair_type, into, from});
    };
    for (size_t at = header_words; at < code.size(); at += code[at] >> 16) {
        std::vector<uint32_t> words(&code[at], &code[at] + (code[at] >> 16));
        const uint32_t opcode = words[0] & 0xffff;
        if (opcode == op_type_float)
            float_type = words[1];
        if (opcode == op_type_vector && words[2] == float_type && words[3] == 2)
            pair_type = words[1];
        const bool packs = opcode == op_ext_inst && words[instruction] == pack_half;
        const bool unpacks = opcode == op_ext_inst && words[instruction] == unpack_half;
        const uint32_t between = packs || unpacks ? patched[id_bound_word]++ : 0;
        if (packs)
            quantise(between, std::exchange(words[argument], between));
        const uint32_t unpacked = unpacks ? std::exchange(words[result], between) : 0;
        patched.insert(patched.end(), words.begin(), words.end());
        if (unpacks)
            quantise(unpacked, between);
    }
    return patched;
}

} // namespace phasor::test
