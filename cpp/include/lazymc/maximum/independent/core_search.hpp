// Searches the core, one stage after another, with the scouts beside it. Its state outlives a stop, so a
// search that runs in slices loses neither its local search nor its learnt clauses.
#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <vector>

#include "lazymc/check/forced_method.hpp"
#include "lazymc/maximum/independent/scouts.hpp"
#include "lazymc/maximum/independent/stage.hpp"

namespace lazymc::sparse {

class CoreSearch {
 public:
  // Gets each independent set of the core that may be the best so far, from one worker at a time.
  std::function<void(const std::vector<Vertex>&)> report;
  // Whether other processes hold pieces too. A stage that is not the last then stays in one piece, since each
  // holder of a share would go on to search all the later ones.
  bool is_shared = false;
  std::uint64_t nodes = 0;

  // `hint` is an independent set to start from. Throws Stopped.
  CoreSearch(const Problem& core, const std::vector<Piece>& pieces, std::vector<Vertex> hint,
             const Cancellation& stop)
      : core_(core),
        agenda_(core.graph, pieces, stop),
        places_(core.graph.size(), no_vertex),
        hint_(std::move(hint)) {}

  bool fits(const std::vector<Piece>& pieces) const { return agenda_.fits(pieces); }

  // Looks for sets that weigh more than `floor`, and returns the pieces that are left when it is stopped.
  std::vector<Piece> search(std::vector<Piece> pieces, Weight floor, Control& control) {
    for (Piece& piece : pieces) {
      piece.chosen = agenda_.only(Role::current, std::move(piece.chosen));
      piece.candidates = agenda_.only(Role::current, std::move(piece.candidates));
    }
    for (;;) {
      pieces = search_stage(std::move(pieces), floor, control);
      if (pieces.empty() && agenda_.is_last()) return pieces;
      if (!pieces.empty()) break;
      agenda_.move_on(best_of_stage());
      stage_.reset();
      pieces.push_back({{}, agenda_.vertices(Role::current)});
    }
    // The pieces that are done live on in their best set, which has yet to be joined with the later stages.
    if (stage_ && !agenda_.is_last() && !stage().is_whole(pieces)) pieces.push_back({best_of_stage(), {}});
    agenda_.complete(pieces);
    return pieces;
  }

 private:
  using Role = Agenda::Role;

  // A frontier gets no more pieces once they could hold so many vertices in all, and so many for each entry
  // of the core's rows. Fewer save memory, and lose more work at a stop.
  static constexpr std::size_t frontier_room = 1 << 24, frontier_room_per_entry = 8;
  // How many times its own work the sparse search pays for a transversal; the dense one pays that fraction.
  static constexpr std::int64_t transversal_share = 4;
  // A search that runs out of room is unlikely ever to end, so the scouts then get many times its work.
  static constexpr std::int64_t hopeless_share = 16;
  static constexpr std::int64_t forced_work = 1'000'000;  // enough for a small graph

  Stage& stage() { return present(stage_); }
  TransversalScout& transversal() { return present(transversal_); }

  std::vector<Vertex> best_of_stage() { return renamed(stage().best().clique(), stage().part.ids); }

  // The number of each vertex in the stage.
  Vertex place_of(Vertex vertex) {
    return static_cast<Vertex>(std::ranges::lower_bound(stage().part.ids, vertex) - stage().part.ids.begin());
  }

  std::vector<Vertex> placed(std::vector<Vertex> vertices) {
    for (Vertex& vertex : vertices) vertex = place_of(vertex);
    return vertices;
  }

  // False if it was stopped first.
  bool begin_stage(Control& control) {
    std::vector<Vertex> current = agenda_.vertices(Role::current), ahead;
    std::ranges::merge(current, agenda_.vertices(Role::later), std::back_inserter(ahead));
    try {
      if (!walk_ || 2 * ahead.size() < walk_->size())
        walk_.emplace(induce(core_, std::move(ahead), places_, control));
      stage_.emplace(induce(core_, std::move(current), places_, control), control);
    } catch (const Stopped&) {
      return false;
    }
    stage().offer(placed(agenda_.only(Role::current, hint_)), control);
    transversal_.emplace(stage().part.problem());
    return true;
  }

  std::vector<Piece> search_stage(std::vector<Piece> pieces, Weight floor, Control& outer) {
    Control control;
    control.stop_with(outer);
    if (!stage_ && !begin_stage(control)) return pieces;
    if (agenda_.is_last())
      stage().best().raise_floor(floor - core_.weight_of(agenda_.vertices(Role::settled)));
    control.on_charge = [&](std::int64_t work) {
      outer.charge(work);
      unpaid_ += work;
      const std::unique_lock lock(scouting_, std::try_to_lock);
      return !lock.owns_lock() || pay_scouts(unpaid_.exchange(0), false, control);
    };
    stage().on_too_deep = [&](std::int64_t work) {
      const std::scoped_lock lock(scouting_);
      for (std::int64_t turns = hopeless_share * ++times_too_deep_; turns > 0 && !control.should_stop();
           --turns) {
        outer.charge(work);
        if (!pay_scouts(work, true, control)) control.cancel();
      }
    };
    if (is_forced(Forced::transversal, Forced::sparse_walk) && !pay_scouts(forced_work, true, control))
      control.cancel();
    const std::size_t room = frontier_room + (frontier_room_per_entry * core_.entries());
    const bool is_whole = stage().is_whole(pieces);
    std::vector<Piece> left = std::exchange(withheld_, {});
    if (!is_whole || left.empty()) {
      left = pieces;
      for (Piece& piece : left)
        piece.chosen = placed(piece.chosen), piece.candidates = placed(piece.candidates);
    }
    stage().cuts_when_stopped = left.size() * core_.graph.size() < room;
    left = stage().search(std::move(left), control);
    nodes += stage().nodes.exchange(0);
    improve(best_of_stage());
    if (left.empty() || transversal().bound() <= stage().to_beat()) return {};
    const bool too_bulky = left.size() * (core_.graph.size() - stage().part.ids.size()) > room;
    if (too_bulky || (is_whole && is_shared && !agenda_.is_last())) {
      if (is_whole) withheld_ = std::move(left);
      return pieces;
    }
    rename(left, stage().part.ids);
    return left;
  }

  // Whether the stage is still open.
  bool pay_scouts(std::int64_t work, bool hopeless, Control& control) {
    const std::int64_t share = stage().is_dense() ? work / transversal_share : work * transversal_share;
    if (const auto set = transversal().earn(share, stage().to_beat(), control)) {
      stage().offer(*set, control);
      improve(renamed(*set, stage().part.ids));
    }
    if (transversal().bound() <= stage().to_beat()) return false;
    if (const auto set =
            present(walk_).earn(work, hopeless || transversal().is_near(stage().to_beat()), control)) {
      stage().offer(placed(agenda_.only(Role::current, *set)), control);
      improve(*set);
    }
    return transversal().bound() > stage().to_beat();
  }

  // Takes from an independent set whatever betters the hint, in the current part and in the later ones.
  void improve(const std::vector<Vertex>& set) {
    std::vector<Vertex> best = agenda_.vertices(Role::settled);
    for (const Role role : {Role::current, Role::later}) {
      const std::vector<Vertex> old = agenda_.only(role, hint_);
      const std::vector<Vertex> fresh = agenda_.only(role, set);
      std::ranges::copy(core_.weight_of(fresh) > core_.weight_of(old) ? fresh : old,
                        std::back_inserter(best));
    }
    hint_ = std::move(best);
    report(hint_);
  }

  Problem core_;
  Agenda agenda_;
  std::vector<Vertex> places_;
  std::vector<Vertex> hint_;
  std::optional<Stage> stage_;
  std::vector<Piece> withheld_;                  // what is truly left of a stage that was handed back whole
  std::optional<TransversalScout> transversal_;  // of the stage
  std::optional<WalkScout> walk_;                // of the stage and the later ones
  std::mutex scouting_;
  std::atomic<std::int64_t> unpaid_ = 0;
  std::int64_t times_too_deep_ = 0;
};

}  // namespace lazymc::sparse
