// Builds the CSR of a simple undirected graph from a list of edges, in parallel and without atomics.
//
// The vertices are cut into bands small enough that the work on each stays in cache. Each edge is first filed
// under its lower end, where it is sorted and its repeats go. The list is then freed, and the other half of
// every row is the transpose of those. The peak is the list plus half of the result, or twice the result. The
// result does not depend on the number of workers.
#pragma once

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <utility>
#include <vector>

#include "lazymc/graph/edge_list.hpp"
#include "lazymc/parallel/memory.hpp"
#include "lazymc/parallel/sequence.hpp"

namespace lazymc {

struct BuiltGraph {
  Csr csr;
  EdgeIndex loops = 0;
  EdgeIndex repeats = 0;
};

namespace detail {

class CsrBuilder {
 public:
  CsrBuilder(Vertex size, EdgeIndex entries, const Cancellation& cancellation)
      : size_(size), cancellation_(cancellation), lower_degree_(size), higher_degree_(size) {
    const EdgeIndex wanted = std::clamp<EdgeIndex>(std::max<EdgeIndex>(entries, size) / 8192, 1, 512);
    while ((EdgeIndex{size} >> shift_) >= wanted) ++shift_;
    bands_.resize((EdgeIndex{size} >> shift_) + 1);
  }

  // Returns the number of loops.
  EdgeIndex file_under_lower_ends(EdgeList edges) {
    slices_ = edges.slices();
    starts_.assign(slices_.size() * (bands_.size() + 1), 0);
    parallel_for(0, slices_.size(), [&](std::size_t slice) { group_by_band(slice); }, 1);
    parallel_for(0, bands_.size(), [&](std::size_t band) { fill_higher(band); }, 1);
    EdgeIndex loops = 0;
    for (const Band& band : bands_) loops += band.loops;
    return loops;
  }

  Csr add_transpose() {
    Csr csr;
    // Until the rows are written, their array holds each edge as a pair.
    const std::vector<EdgeIndex> starts = group_by_higher_band(csr.neighbours);
    const auto sort = [&](std::size_t band) {
      fill_lower(band, std::span(csr.neighbours).subspan(starts[band], starts[band + 1] - starts[band]));
    };
    parallel_for(0, bands_.size(), sort, 1);
    csr.offsets =
        scan<EdgeIndex>(size_, [&](std::size_t at) { return lower_degree_[at] + higher_degree_[at]; });
    parallel_for(0, bands_.size(), [&](std::size_t band) { write_rows(band, csr); }, 1);
    return csr;
  }

 private:
  struct Band {
    Buffer<Vertex> lower, higher;  // the two halves of each vertex's row in turn
    EdgeIndex loops = 0;
  };

  std::size_t band_of(Vertex vertex) const { return EdgeIndex{vertex} >> shift_; }
  Vertex first_of(std::size_t band) const {
    return static_cast<Vertex>(std::min<EdgeIndex>(EdgeIndex{band} << shift_, size_));
  }
  std::uint32_t* starts_of(std::size_t slice) { return &starts_[slice * (bands_.size() + 1)]; }

  // Makes each tail the lower end, and sorts the slice by the tail's band.
  void group_by_band(std::size_t slice) {
    cancellation_.throw_if_stopped();
    const std::span<Edge> edges = slices_[slice];
    Vertex highest = 0;
    for (Edge& edge : edges) {
      edge = {std::min(edge.tail, edge.head), std::max(edge.tail, edge.head)};
      highest = std::max(highest, edge.head);
    }
    if (highest >= size_) throw std::out_of_range("an edge ends outside the graph");
    std::uint32_t* starts = starts_of(slice);
    const auto band = [&](Edge edge) { return band_of(edge.tail); };
    if (!std::ranges::is_sorted(edges, {}, band))
      std::ranges::copy(counting_sort<Edge>(edges, bands_.size(), band), edges.begin());
    for (std::size_t index = 0; index <= bands_.size(); ++index)
      starts[index] =
          static_cast<std::uint32_t>(std::ranges::lower_bound(edges, index, {}, band) - edges.begin());
  }

  template <class Visit>
  void for_each_edge(std::size_t band, Visit visit) {
    for (std::size_t slice = 0; slice < slices_.size(); ++slice) {
      const std::uint32_t* starts = starts_of(slice) + band;
      for (const Edge edge : slices_[slice].subspan(starts[0], starts[1] - starts[0])) visit(edge);
    }
  }

  void fill_higher(std::size_t band) {
    cancellation_.throw_if_stopped();
    const Vertex first = first_of(band);
    const Vertex last = first_of(band + 1);
    std::vector<EdgeIndex> ends(std::size_t{last - first} + 1, 0);
    for_each_edge(band, [&](Edge edge) { ++ends[edge.tail - first + 1]; });
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    Buffer<Vertex> heads(ends.back());
    for_each_edge(band, [&](Edge edge) { heads[ends[edge.tail - first]++] = edge.head; });

    Vertex* kept = heads.data();
    Vertex* row = heads.data();
    for (Vertex vertex = first; vertex < last; ++vertex) {
      Vertex* const end = heads.data() + ends[vertex - first];
      if (!std::is_sorted(row, end)) std::sort(row, end);
      for (; row != end && *row == vertex; ++row) ++bands_[band].loops;
      const Vertex* const start = kept;
      for (Vertex previous = vertex; row != end; previous = *row++)
        if (*row != previous) *kept++ = *row;
      higher_degree_[vertex] = static_cast<Vertex>(kept - start);
    }
    heads.resize(static_cast<std::size_t>(kept - heads.data()));
    heads.shrink_to_fit();
    bands_[band].higher = std::move(heads);
  }

  // For each worker, a run of bands with its share of the `total` edges.
  std::vector<std::size_t> split_bands(EdgeIndex total) const {
    std::vector<std::size_t> bounds = {0};
    EdgeIndex seen = 0;
    for (std::size_t band = 0; band + 1 < bands_.size() && bounds.size() < num_workers(); ++band) {
      seen += bands_[band].higher.size();
      if (seen * num_workers() >= total * bounds.size()) bounds.push_back(band + 1);
    }
    bounds.push_back(bands_.size());
    return bounds;
  }

  // Fills `pairs` with the higher and the lower end of each edge, and returns where each band of higher ends
  // starts. Within one, the lower ends rise.
  std::vector<EdgeIndex> group_by_higher_band(Buffer<Vertex>& pairs) const {
    EdgeIndex total = 0;
    for (const Band& band : bands_) total += band.higher.size();
    const std::vector<std::size_t> bounds = split_bands(total);
    std::vector<std::vector<EdgeIndex>> cursors(bounds.size() - 1, std::vector<EdgeIndex>(bands_.size(), 0));
    const auto count = [&](std::size_t part) {
      for (std::size_t band = bounds[part]; band < bounds[part + 1]; ++band)
        for (const Vertex head : bands_[band].higher) ++cursors[part][band_of(head)];
    };
    parallel_for(0, cursors.size(), count, 1);
    std::vector<EdgeIndex> starts = {0};
    for (std::size_t band = 0; band < bands_.size(); ++band) {
      EdgeIndex next = starts.back();
      for (auto& counts : cursors) next += 2 * std::exchange(counts[band], next);
      starts.push_back(next);
    }
    pairs.resize(2 * total);
    const auto scatter = [&](std::size_t part) {
      for (std::size_t band = bounds[part]; band < bounds[part + 1]; ++band)
        scatter_band(band, cursors[part].data(), pairs);
    };
    parallel_for(0, cursors.size(), scatter, 1);
    return starts;
  }

  void scatter_band(std::size_t band, EdgeIndex* cursors, std::span<Vertex> pairs) const {
    cancellation_.throw_if_stopped();
    const Vertex* head = bands_[band].higher.data();
    const unsigned shift = shift_;
    for (Vertex vertex = first_of(band), last = first_of(band + 1); vertex < last; ++vertex) {
      for (const Vertex* const end = head + higher_degree_[vertex]; head != end; ++head) {
        const EdgeIndex at = (cursors[EdgeIndex{*head} >> shift] += 2) - 2;
        prefetch(&pairs[std::min<EdgeIndex>(at + 16, pairs.size() - 1)]);
        pairs[at] = *head;
        pairs[at + 1] = vertex;
      }
    }
  }

  // A stable counting sort, so that each row rises.
  void fill_lower(std::size_t band, std::span<const Vertex> pairs) {
    cancellation_.throw_if_stopped();
    const Vertex first = first_of(band);
    const std::span<Vertex> degrees = std::span(lower_degree_).subspan(first, first_of(band + 1) - first);
    std::ranges::fill(degrees, 0);
    for (std::size_t at = 0; at < pairs.size(); at += 2) ++degrees[pairs[at] - first];
    std::vector<EdgeIndex> next(degrees.size());
    std::exclusive_scan(degrees.begin(), degrees.end(), next.begin(), EdgeIndex{0});
    Buffer<Vertex>& lower = bands_[band].lower;
    lower.resize(pairs.size() / 2);
    for (std::size_t at = 0; at < pairs.size(); at += 2) lower[next[pairs[at] - first]++] = pairs[at + 1];
  }

  void write_rows(std::size_t band, Csr& csr) {
    cancellation_.throw_if_stopped();
    const Band halves = std::move(bands_[band]);
    const Vertex* lower = halves.lower.data();
    const Vertex* higher = halves.higher.data();
    for (Vertex vertex = first_of(band), last = first_of(band + 1); vertex < last; ++vertex) {
      Vertex* const middle =
          std::copy_n(lower, lower_degree_[vertex], csr.neighbours.data() + csr.offsets[vertex]);
      std::copy_n(higher, higher_degree_[vertex], middle);
      lower += lower_degree_[vertex];
      higher += higher_degree_[vertex];
    }
  }

  Vertex size_;
  const Cancellation& cancellation_;
  unsigned shift_ = 0;  // a band has 2^shift_ vertices
  Buffer<Vertex> lower_degree_, higher_degree_;
  std::vector<Band> bands_;
  std::vector<std::span<Edge>> slices_;
  std::vector<std::uint32_t> starts_;  // of each band within each slice
};

// The allocator keeps freed blocks of these sizes, which would add to the peak of whatever comes next.
inline void return_freed_memory(EdgeIndex entries) {
  if (entries > EdgeIndex{1} << 21) system::return_freed_memory();
}

}  // namespace detail

// The graph on `size` vertices with these edges, less loops and repeats. Throws std::out_of_range for an end
// that is no vertex, TooLarge, or Stopped.
inline BuiltGraph build_graph(EdgeList edges, Vertex size, const Cancellation& cancellation = {}) {
  const EdgeIndex entries = edges.size();
  require_memory((16.0 * size) + (12.0 * static_cast<double>(entries)), "the graph");
  detail::CsrBuilder builder(size, entries, cancellation);
  BuiltGraph built;
  built.loops = builder.file_under_lower_ends(std::move(edges));
  detail::return_freed_memory(entries);
  built.csr = builder.add_transpose();
  detail::return_freed_memory(entries);
  built.repeats = entries - built.loops - built.csr.view().num_edges();
  return built;
}

}  // namespace lazymc
