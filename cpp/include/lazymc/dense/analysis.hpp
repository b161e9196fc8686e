// Looks for structure in the conflicts of a hard graph, while the plain search goes on.
//
// The workers of a search report their work here, and that buys the analysis its turns. It drops the
// dominated vertices, cuts the rest into the components of their conflicts, and gives each a portfolio of
// methods. The sum of the components' cliques goes to the incumbent, and the sum of their bounds to the
// progress report. When the two meet, the plain search may stop. docs/applications.md describes the methods.
#pragma once

#include <atomic>
#include <functional>
#include <list>
#include <mutex>
#include <numeric>
#include <optional>

#include "lazymc/check/forced_method.hpp"
#include "lazymc/dense/analysis/portfolio.hpp"
#include "lazymc/search/incumbent.hpp"
#include "lazymc/search/trail.hpp"

namespace lazymc {

class Analysis {
 public:
  struct Subject {
    std::function<BitMatrix(Arena&, const Cancellation&)> build;  // its ids are ranks; may throw Stopped
    Vertex size;
    double mean_degree;
    const Weight* weights;          // by rank, or null for 1 each
    std::span<const Vertex> order;  // the vertex of each rank
    bool is_everything;             // whether it holds every clique that beats the incumbent
    std::vector<Piece> pieces;      // if there are any, only their cliques matter
  };

  // What one worker brings to its turns.
  struct Tools {
    analysis::Kernel& kernel;
    Arena& arena;
    Statistics& stats;
    Trail& trail;
  };

  Analysis(Subject subject, Incumbent& incumbent, const DenseOptions& options)
      : subject_(std::move(subject)), incumbent_(incumbent), options_(options) {}

  // Spends what the plain search has earned, or leaves it to a worker that is already at it.
  void help(Work earned, const Tools& tools) {
    unspent_ += earned;
    std::unique_lock lock(mutex_, std::try_to_lock);
    if (!lock && is_analysis_forced()) lock.lock();
    if (!lock) return;
    Effort effort{tools.kernel, tools.arena, tools.stats, tools.trail.control(), lock};
    try {
      take_turns(effort, tools.trail);
    } catch (const Stopped&) {
      // The open nodes may have been pruned by a clique that the incumbent has yet to get.
      if (graph_) publish(tools.trail.control());
    }
  }

  // What is left of the subject, if the analysis is ahead of the plain search and can say. Call it while no
  // worker runs.
  std::vector<Piece> open_pieces() const {
    const auto is_open = [](const analysis::Portfolio& part) { return !part.problem.is_settled(); };
    if (std::ranges::count_if(parts_, is_open) != 1) return {};
    const analysis::Portfolio& open = *std::ranges::find_if(parts_, is_open);
    const std::vector<Vertex> settled = best_ranks(&open);
    std::vector<Piece> pieces;
    for (const analysis::Node& node : open.open_nodes()) {
      Piece& piece = pieces.emplace_back();
      piece.chosen = settled;
      for (const Vertex vertex : node.chosen) piece.chosen.push_back(rank_of(open, vertex));
      node.candidates.for_each([&](Vertex vertex) { piece.candidates.push_back(rank_of(open, vertex)); });
    }
    return pieces;
  }

  // No clique of the subject weighs more than both this and the incumbent.
  Weight bound() const { return bound_; }
  bool is_settled() const { return bound_ <= incumbent_.value(); }

 private:
  using Effort = analysis::Effort;

  // The analysis begins after this much work, and once its haste has earned this many times the cost of that.
  static constexpr Work least_work = 300'000;
  static constexpr double margin = 3;
  static constexpr std::size_t small_component =
      64;  // the kernel is tried on it before anything else is set up
  // The plain search is hopeless on several hard components at once, so their own searches get this many
  // times its work. That holds unless one component has nearly all the vertices.
  static constexpr double apart_share = 20, dominant_part = 0.8;

  const ConflictGraph& graph() const { return present(graph_); }

  void take_turns(Effort& effort, Trail& trail) {
    Work earned = unspent_.exchange(0);
    if (!graph_) {
      earned = waited_ += earned;
      if (!is_time_to_begin() && !is_analysis_forced()) return;
      begin(effort);
    }
    share_out(earned);
    for (Work before = no_budget; effort.work != before;) {
      before = effort.work;
      for (analysis::Portfolio& part : parts_) {
        publish(trail.control());
        if (is_settled()) return;
        part.take_turns(effort);
      }
      publish(trail.control());
      trail.spend(effort.work - before);
    }
  }

  bool is_time_to_begin() const {
    const double size = subject_.size;
    const double cost = size * (300 + (size / 4) + (subject_.mean_degree / 2));
    const analysis::Outlook outlook{size, subject_.mean_degree, subject_.weights != nullptr, waited_};
    return waited_ >= least_work && static_cast<double>(waited_) * outlook.haste() >= margin * cost;
  }

  // Throws Stopped, and has then changed nothing.
  void begin(Effort& effort) {
    Arena arena;
    const BitMatrix matrix = subject_.build(arena, effort.stop);
    ConflictGraph whole(matrix, all_of(matrix, arena), subject_.weights,
                        incumbent_.tripwire.among(subject_.order), &effort.stop);
    unit_ = std::accumulate(whole.weights.begin(), whole.weights.end(), Weight{0}, std::gcd<Weight, Weight>);
    for (Weight& weight : whole.weights) weight /= unit_;
    Subset left = whole.all();
    // What replaces a vertex may lie outside the pieces. Another pass pays only after one that dropped many.
    for (Vertex dropped = whole.size();
         options_.domination && subject_.pieces.empty() && 20 * dropped > left.count();) {
      dropped = drop_dominated(whole, left, effort.stop);
      effort.stats.dominated_vertices += dropped;
    }
    graph_ = std::move(whole);
    try {
      if (!subject_.pieces.empty()) return start_from_pieces(effort);
      split(options_.components ? conflict_components(graph(), left) : SetList{left.list()}, effort);
    } catch (const Stopped&) {
      parts_.clear();
      taken_.clear();
      graph_.reset();
      throw;
    }
  }

  void start_from_pieces(Effort& effort) {
    std::vector<Vertex> places(std::ranges::max(graph().names) + 1);
    for (Vertex place = 0; place < graph().size(); ++place) places[graph().names[place]] = place;
    analysis::Problem& problem =
        parts_.emplace_back(graph(), graph().all(), options_, effort.work, effort.stop).problem;
    for (const Piece& piece : subject_.pieces) {
      analysis::Node& node = problem.starts.emplace_back();
      node.candidates = graph().none();
      for (const Vertex rank : piece.candidates) node.candidates.add(places[rank]);
      for (const Vertex rank : piece.chosen) node.take(problem.graph, places[rank]);
    }
  }

  // `components` are in rising order of size.
  void split(const SetList& components, Effort& effort) {
    std::size_t in_conflict = 0;
    for (const std::vector<Vertex>& component : components) {
      analysis::Kernel::Answer answer{component.size() == 1, component};
      if (component.size() > 1) {
        effort.stats.component_splits += in_conflict > 0 ? 1 : 0;
        in_conflict += component.size();
        const Subset members = graph().subset(component);
        if (component.size() <= small_component && !is_analysis_forced())
          answer = effort.kernel.search(graph(), members, 0, least_work, effort.work);
        if (!answer.is_complete) parts_.emplace_back(graph(), members, options_, effort.work, effort.stop);
      }
      if (answer.is_complete) taken_.insert(taken_.end(), answer.clique.begin(), answer.clique.end());
    }
    taken_weight_ = graph().weight_of(taken_);
    are_apart_ =
        static_cast<double>(components.back().size()) < dominant_part * static_cast<double>(in_conflict);
    for (analysis::Portfolio& part : parts_) part.problem.is_apart = are_apart_;
  }

  Vertex rank_of(const analysis::Portfolio& part, Vertex vertex) const {
    return graph().names[part.problem.graph.names[vertex]];
  }

  // The best cliques of all components together, but for one part if it is given.
  std::vector<Vertex> best_ranks(const analysis::Portfolio* except) const {
    std::vector<Vertex> ranks;
    ranks.reserve(taken_.size());
    for (const Vertex vertex : taken_) ranks.push_back(graph().names[vertex]);
    for (const analysis::Portfolio& part : parts_)
      if (&part != except)
        for (const Vertex vertex : part.problem.best.clique) ranks.push_back(rank_of(part, vertex));
    return ranks;
  }

  void share_out(Work earned) {
    const auto open =
        std::ranges::count_if(parts_, [](const auto& part) { return !part.problem.is_settled(); });
    for (analysis::Portfolio& part : parts_)
      if (!part.problem.is_settled())
        part.earn(are_apart_ ? static_cast<Work>(apart_share * static_cast<double>(earned) /
                                                 static_cast<double>(open))
                             : earned);
  }

  // Passes the parts' cliques and bounds up, and the incumbent down.
  void publish(Control& control) {
    Weight weight = taken_weight_;
    Wide bound = taken_weight_;
    for (const analysis::Portfolio& part : parts_) {
      LAZYMC_ASSERT(part.problem.best.weight == part.problem.graph.weight_of(part.problem.best.clique));
      weight += part.problem.best.weight;
      bound += part.problem.ceiling();
    }
    if (weight * unit_ > incumbent_.value())
      incumbent_.offer(weight * unit_, best_ranks(nullptr), control, subject_.order.data());
    // A part matters only if it makes up what the bounds of the others leave to the incumbent.
    const Wide slack = bound - (incumbent_.value() / unit_);
    for (analysis::Portfolio& part : parts_) {
      Weight& to_beat = part.problem.best.to_beat;
      if (slack > 0) to_beat = static_cast<Weight>(std::max<Wide>(to_beat, part.problem.ceiling() - slack));
    }
    LAZYMC_IF_CHECKED(if (subject_.pieces.empty() && bound < bound_ / unit_) graph()
                          .audit(graph().all(), 0, incumbent_.value() / unit_)
                          .bounds("the sum of the components' bounds", bound));
    bound_ = clamp_to_weight(Wide{clamp_to_weight(bound)} * unit_);
    const Weight shown = std::max<Weight>(bound_, incumbent_.value());
    if (subject_.is_everything && (control.bound < 0 || shown < control.bound)) control.bound = shown;
  }

  Subject subject_;
  Incumbent& incumbent_;
  DenseOptions options_;
  std::atomic<Work> unspent_ = 0;
  std::atomic<Weight> bound_ = max_weight;

  std::mutex mutex_;                    // guards the rest
  Work waited_ = 0;                     // the plain search's work before the analysis began
  std::optional<ConflictGraph> graph_;  // with its weights in units
  Weight unit_ = 0;                     // their greatest common divisor
  std::vector<Vertex> taken_;           // the best cliques of the components that were solved at once
  Weight taken_weight_ = 0;
  std::list<analysis::Portfolio> parts_;
  bool are_apart_ = false;
};

}  // namespace lazymc
