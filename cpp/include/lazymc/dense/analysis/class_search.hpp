// Looks for a colouring with hardly more classes than the best clique has vertices, and then for a clique
// with a vertex of each.
#pragma once

#include <optional>

#include "lazymc/check/forced_method.hpp"
#include "lazymc/dense/analysis/method.hpp"
#include "lazymc/dense/analysis/transversal.hpp"

namespace lazymc::analysis {

class ClassSearch final : public Method {
 public:
  explicit ClassSearch(Problem& problem) : problem_(problem) {}

  Forced name() const override { return Forced::classes; }
  bool can_go_on() const override { return !problem_.graph.is_weighted && !is_over_; }

  double share() const override {
    if (!problem_.options.transversals || !can_go_on()) return 0;
    const Weight best = problem_.best.to_beat;
    // So many sets of the size that was sampled would hold just about all the vertices.
    const double filling = problem_.set_size * static_cast<double>(best) / problem_.graph.size();
    const bool is_likely = problem_.has_large_sets && filling > 0.75 && filling < 1.25;
    if (!search_) return is_likely ? problem_.outlook.haste() / (1 + (2 * failures_)) : 0;
    return problem_.bound < classes_            ? 0
           : classes_ - best <= 2 + (best / 10) ? problem_.outlook.haste() * 2
                                                : problem_.outlook.idle();
  }

  void step(Work end, Effort& effort) override {
    if (!search_) return colour(end, effort);
    const auto status =
        search_->run(std::min(end, effort.work + longest_turn), effort.work, effort.stats.transversal_nodes);
    if (status == TransversalSearch::Status::found) problem_.best.offer(search_->clique(), classes_);
    if (status == TransversalSearch::Status::none)
      problem_.limit(classes_ - 1, "the search for a transversal");
    is_over_ = status != TransversalSearch::Status::unfinished;
  }

 private:
  static constexpr std::size_t patience = 32;   // starts from which to seek a large class before giving up
  static constexpr unsigned most_failures = 3;  // each further try has more patience and a larger budget
  static constexpr std::size_t most_classes = 512;  // the search keeps a word for each vertex and class

  void colour(Work end, Effort& effort) {
    const ConflictGraph& graph = problem_.graph;
    const Work budget =
        std::min<Work>((4 * graph.conflict_ends * (2 + graph.words())) << (2 * failures_), 10 * longest_turn);
    if (end < effort.work + (budget / 8)) return;
    const auto enough = static_cast<std::size_t>(problem_.best.to_beat);
    const std::size_t useful = is_forced(name()) ? graph.size() : enough + 2 + (enough / 4);
    Partition classes = partition(graph.edges, {enough, useful, budget, patience << (3 * failures_)},
                                  effort.stop, effort.work);
    classes_ = std::ssize(classes);
    if (!classes.empty()) problem_.limit(classes_, "a colouring with few classes");
    if (classes.empty() || classes.size() > useful) {
      is_over_ = ++failures_ == most_failures;
    } else if (classes[0].size() > TransversalSearch::largest_class || classes.size() > most_classes) {
      is_over_ = true;
    } else {
      effort.work += Work{graph.size()} * graph.size();
      search_.emplace(graph, std::move(classes));
      problem_.class_bound = classes_;
    }
  }

  Problem& problem_;
  std::optional<TransversalSearch> search_;
  Weight classes_ = 0;
  unsigned failures_ = 0;
  bool is_over_ = false;
};

}  // namespace lazymc::analysis
