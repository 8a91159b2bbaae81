#include "windows/suite/hazards.h"

#include <stdexcept>

namespace phasor::test {
namespace {

struct Hazard : std::runtime_error {
    using runtime_error::runtime_error;
};

void refuse_if(bool is_wrong, const char* what) {
    if (is_wrong)
        throw Hazard(what);
}

bool overlap(const Created& a, const Created& b) {
    return a.heap && a.heap == b.heap && a.offset < b.offset + b.bytes && b.offset < a.offset + a.bytes;
}

class Follower {
public:
    void operator()(const Work& work) {
        for (const auto& [resource, needed] : work.uses) {
            Followed& own = follow(resource);
            refuse_if(!own.has_memory, "a resource is used while another has its memory");
            refuse_if((own.state & needed) != needed, "a resource is used in the wrong state");
            refuse_if(own.write && !(work.is_dispatch && own.write->by_dispatch && own.write->batch == batch_),
                      "a resource is used before a write to it has ended");
            if (needed == D3D12_RESOURCE_STATE_UNORDERED_ACCESS || needed == D3D12_RESOURCE_STATE_COPY_DEST)
                own.write = {batch_, work.is_dispatch};
        }
    }

    void operator()(const Barriers& barriers) {
        ++batch_;
        for (const D3D12_RESOURCE_BARRIER& barrier : barriers)
            if (barrier.Type == D3D12_RESOURCE_BARRIER_TYPE_TRANSITION)
                change_state(barrier.Transition);
            else if (barrier.Type == D3D12_RESOURCE_BARRIER_TYPE_UAV)
                follow(barrier.UAV.pResource).write.reset();
            else
                give_memory(follow(barrier.Aliasing.pResourceAfter));
    }

    void expect_rest() const {
        for (const auto& [resource, own] : followed_) {
            refuse_if(own.state != own.created.state, "a resource ends in another state than it began in");
            refuse_if(own.write && !own.created.heap, "a write to the caller's resource has not ended");
        }
    }

private:
    struct Write {
        int batch;
        bool by_dispatch;
    };

    struct Followed {
        Created created;
        D3D12_RESOURCE_STATES state;
        bool has_memory = true;
        /// That no barrier has yet waited for.
        std::optional<Write> write;
    };

    Followed& follow(ID3D12Resource* resource) {
        if (const auto found = followed_.find(resource); found != followed_.end())
            return found->second;
        const Created& created = spy.resources.at(resource);
        Followed own{created, created.state};
        for (const auto& [other, theirs] : followed_)
            own.has_memory = own.has_memory && !overlap(created, theirs.created);
        return followed_[resource] = own;
    }

    void change_state(const D3D12_RESOURCE_TRANSITION_BARRIER& transition) {
        Followed& own = follow(transition.pResource);
        refuse_if(!own.has_memory, "a resource changes its state while another has its memory");
        refuse_if(own.state != transition.StateBefore || transition.StateBefore == transition.StateAfter,
                  "a transition starts from the wrong state");
        own.state = transition.StateAfter;
        own.write.reset();
    }

    /// This also waits for all that was done to that memory.
    void give_memory(Followed& taker) {
        for (auto& [resource, own] : followed_)
            if (overlap(own.created, taker.created)) {
                own.has_memory = &own == &taker;
                own.write.reset();
            }
    }

    std::map<ID3D12Resource*, Followed> followed_;
    int batch_ = 0;
};

} // namespace

std::string find_hazard(const std::vector<Event>& events) {
    Follower follower;
    size_t at = 0;
    try {
        for (int frame = 0; frame < 2; ++frame) {
            for (at = 0; at < events.size(); ++at)
                std::visit(follower, events[at]);
            follower.expect_rest();
        }
    } catch (const Hazard& hazard) {
        return std::string(hazard.what()) + ", at event " + std::to_string(at);
    }
    return {};
}

} // namespace phasor::test
