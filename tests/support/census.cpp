#include "support/census.h"

#include "shared.h"
#include "support/patching.h"

#include <cmath>
#include <map>
#include <set>

namespace phasor::test {
namespace {

using Words = std::vector<uint32_t>;

using namespace spv;

/// They take the places of the four counters of traffic.
enum Counter { floats, others, accesses, atomics, counter_count };
/// Totals of operations are kept in units of 2^this, so that they fit a word.
constexpr uint32_t unit_shift = 4;

/// Takes a module's instructions in order. Its functions are all inlined.
class Instrumenter {
public:
    explicit Instrumenter(std::span<const uint32_t> header) : head_(header.begin(), header.end()) {}

    void take(std::span<const uint32_t> words) {
        const uint32_t opcode = words[0] & OpCodeMask;
        // The shader's own counts are dropped.
        if (opcode == OpAccessChain && words[3] == traffic_)
            own_counters_.insert(words[2]);
        if (opcode == OpAtomicIAdd && own_counters_.contains(words[3]))
            return;
        if (opcode == OpFunction)
            declare_counters();
        if (in_function_)
            count(opcode, words);
        else
            note_declaration(opcode, words);
        if (opcode == OpLoopMerge || opcode == OpSelectionMerge || (opcode >= OpBranch && opcode <= OpReturn))
            end_block();
        if (opcode == OpReturn && traffic_ != 0) // A shader with HAS_NO_IMAGES has no binding to spare.
            report();
        Words& into = in_function_ ? body_ : head_;
        into.insert(into.end(), words.begin(), words.end());
    }

    Words finish() {
        head_.insert(head_.end(), body_.begin(), body_.end());
        return head_;
    }

private:
    struct Type {
        uint32_t elements = 1;
        bool is_float = false;
    };

    static void emit(Words& into, Op opcode, const Words& operands) {
        into.push_back(uint32_t(operands.size() + 1) << WordCountShift | opcode);
        into.insert(into.end(), operands.begin(), operands.end());
    }
    uint32_t new_id() { return head_[id_bound_word]++; }
    /// Returns the result's id.
    uint32_t compute(Words& into, Op opcode, uint32_t type, Words operands) {
        const uint32_t id = new_id();
        operands.insert(operands.begin(), {type, id});
        emit(into, opcode, operands);
        return id;
    }
    uint32_t number(uint32_t value) {
        if (!numbers_.contains(value))
            numbers_[value] = compute(head_, OpConstant, word_type_, {value});
        return numbers_[value];
    }

    void note_declaration(uint32_t opcode, std::span<const uint32_t> words) {
        if (opcode == OpDecorate && words[2] == DecorationBinding && words[3] == gpu::TRAFFIC)
            traffic_ = words[1];
        if (opcode == OpTypeInt && words[3] == 0)
            word_type_ = words[1];
        if (opcode == OpTypeFloat)
            types_[words[1]].is_float = true;
        if (opcode == OpTypeVector || opcode == OpTypeMatrix)
            types_[words[1]] = {types_[words[2]].elements * words[3], types_[words[2]].is_float};
        if (opcode == OpTypePointer && words[2] == StorageClassStorageBuffer)
            buffer_pointer_types_.insert(words[1]);
    }

    void declare_counters() {
        in_function_ = true;
        const uint32_t counter_type = new_id();
        total_type_ = new_id();
        emit(head_, OpTypePointer, {counter_type, StorageClassPrivate, word_type_});
        emit(head_, OpTypePointer, {total_type_, StorageClassStorageBuffer, word_type_});
        for (uint32_t& counter : counters_)
            counter = compute(head_, OpVariable, counter_type, {StorageClassPrivate, number(0)});
    }

    void count(uint32_t opcode, std::span<const uint32_t> words) {
        if (opcode == OpAccessChain && buffer_pointer_types_.contains(words[1]))
            buffer_pointers_.insert(words[2]);
        const bool atomic = opcode >= OpAtomicLoad && opcode <= OpAtomicXor;
        block_[atomics] += atomic;
        block_[accesses] += atomic || opcode == OpImageSampleExplicitLod || opcode == OpImageFetch ||
                            opcode == OpImageWrite || (opcode == OpLoad && buffer_pointers_.contains(words[3])) ||
                            (opcode == OpStore && buffer_pointers_.contains(words[1]));
        if (opcode != OpExtInst && (opcode < OpConvertFToU || opcode > OpBitCount || opcode == OpBitcast))
            return;
        // Products that add up are taken to have four terms.
        const bool adds_up = opcode == OpDot || opcode == OpVectorTimesMatrix || opcode == OpMatrixTimesVector;
        const Type type = types_[words[1]];
        block_[type.is_float ? floats : others] += type.elements * (adds_up ? 7 : 1);
    }

    void end_block() {
        for (size_t i = 0; i < counter_count; ++i)
            if (const uint32_t more = std::exchange(block_[i], 0); more > 0) {
                const uint32_t before = compute(body_, OpLoad, word_type_, {counters_[i]});
                emit(body_, OpStore, {counters_[i], compute(body_, OpIAdd, word_type_, {before, number(more)})});
            }
    }

    void report() {
        for (uint32_t i = 0; i < counter_count; ++i) {
            const bool is_total = i < accesses;
            const uint32_t counted = compute(body_, OpLoad, word_type_, {counters_[i]});
            const uint32_t value =
                compute(body_, OpShiftRightLogical, word_type_, {counted, number(is_total ? unit_shift : 0)});
            const uint32_t place = compute(body_, OpAccessChain, total_type_, {traffic_, number(0), number(i)});
            compute(body_, is_total ? OpAtomicIAdd : OpAtomicUMax, word_type_,
                    {place, number(ScopeDevice), number(0), value});
        }
    }

    Words head_, body_;
    bool in_function_ = false;
    uint32_t word_type_ = 0, total_type_ = 0, traffic_ = 0;
    std::map<uint32_t, Type> types_;
    std::map<uint32_t, uint32_t> numbers_;
    std::set<uint32_t> buffer_pointer_types_, buffer_pointers_, own_counters_;
    /// The variables' ids, and what the present block adds to each.
    std::array<uint32_t, counter_count> counters_{}, block_{};
};

Words with_counters(std::span<const uint32_t> code) {
    Instrumenter instrumenter(code.first(header_words));
    for (size_t at = header_words; at < code.size(); at += code[at] >> 16)
        instrumenter.take(code.subspan(at, code[at] >> 16));
    return instrumenter.finish();
}

} // namespace

Census take_census(const host::Device& device, const io::Shot& shot, const phasor_dof& dof) {
    Config config = host::config_for(device, {uint32_t(shot.colour.width), uint32_t(shot.colour.height)});
    config.features |= host::features_for(dof, shot.sheet.has_value()) | PHASOR_FEATURE_COUNTERS;
    config.max_quality = dof.quality;
    config.get_instance_proc_addr = patching_loader<with_counters>;
    host::Processor processor(device, config);
    processor.load(shot);
    processor.run(dof);
    const std::span<const uint32_t, counter_count> counts = processor.counters();
    return {std::ldexp(counts[floats], unit_shift), std::ldexp(counts[others], unit_shift), counts[accesses],
            counts[atomics]};
}

} // namespace phasor::test
