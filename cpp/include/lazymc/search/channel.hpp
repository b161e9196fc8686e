// Carries cliques from the workers of a search to one consumer, in bounded memory.
//
// A producer is a function (graph, arguments, control, channel) that returns true if it gave all its cliques.
// Each of its workers writes through a sink of its own:
//
//   const Frontier left = run_workers(work, control, [&](Trail& trail) {
//     Channel::Sink sink(channel, order.data());  // the rank r is sent as order[r]
//     ... sink(trail.chosen) for each clique ...
//   });
//   return left.empty();
//
// A sink blocks while the consumer is behind, and needs no flushing: the consumer also collects what lies in
// blocks that are still being filled. Closing the channel cancels the control, and sinks then drop what they
// are given. A producer may throw, Stopped included. The limit and the prefix are no concern of its own.
#pragma once

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <list>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "lazymc/parallel/buffer.hpp"
#include "lazymc/parallel/cancel.hpp"
#include "lazymc/sets/words.hpp"

namespace lazymc {

class Channel {
  struct alignas(64) Block {
    Buffer<Vertex> words;
    std::atomic<std::size_t> written = 0;
    std::size_t taken = 0;
  };

 public:
  static constexpr std::uint64_t no_limit = ~std::uint64_t{0};

  // Passes on at most `limit` cliques, each with the vertices of `prefix` put first.
  explicit Channel(Cancellation& search, std::uint64_t limit = no_limit, std::vector<Vertex> prefix = {})
      : search_(search), limit_(limit), wanted_(limit), prefix_(std::move(prefix)) {}

  class Sink {
   public:
    // With `names`, the call operator sends the vertex v as names[v].
    explicit Sink(Channel& channel, const Vertex* names = nullptr) : channel_(channel), names_(names) {}
    ~Sink() {
      const std::scoped_lock lock(channel_.mutex_);
      seal();
    }
    Sink(const Sink&) = delete;
    Sink& operator=(const Sink&) = delete;

    // Sends one clique, given in one or two parts. Returns open().
    bool operator()(std::span<const Vertex> first, std::span<const Vertex> second = {}) {
      Vertex* out = reserve(first.size() + second.size());
      for (const Vertex vertex : first) *out++ = names_ == nullptr ? vertex : names_[vertex];
      for (const Vertex vertex : second) *out++ = names_ == nullptr ? vertex : names_[vertex];
      commit();
      return open_;
    }

    // Room for a clique of exactly `size` vertices, which are not renamed. Fill it, then call commit().
    Vertex* reserve(std::size_t size) {
      size += channel_.prefix_.size();
      if (size >= static_cast<std::size_t>(end_ - next_)) [[unlikely]]
        renew(size + 1);
      Vertex* out = next_;
      next_ += size + 1;
      *out++ = static_cast<Vertex>(size);
      for (const Vertex vertex : channel_.prefix_) *out++ = vertex;
      return out;
    }

    void commit() {
      block_->written.store(static_cast<std::size_t>(next_ - block_->words.data()),
                            std::memory_order_release);
      if (++sent_ == due_) [[unlikely]]
        renew(0);
    }

    // False from soon after the channel is closed. A long loop of output that does not go through a Trail
    // must watch this.
    bool open() const { return open_; }

   private:
    void seal() {
      if (std::exchange(next_, nullptr) == nullptr) return;
      end_ = nullptr;
      std::list<Block>& target = open_ ? channel_.full_ : channel_.spare_;
      target.splice(target.end(), channel_.filling_, block_);
      channel_.filled_.notify_all();
    }

    [[gnu::noinline]] void renew(std::size_t words) {
      std::unique_lock lock(channel_.mutex_);
      seal();
      channel_.drained_.wait(lock, [&] { return channel_.closed_ || channel_.full_.size() < most_full; });
      open_ = !channel_.closed_;
      // The first blocks end early, and one ends at the limit, so that no one waits for a block to fill.
      if (sent_ == due_) due_ = sent_ < channel_.limit_ ? std::min(8 * sent_, channel_.limit_) : no_limit;
      if (channel_.spare_.empty()) channel_.spare_.emplace_back();
      block_ = channel_.spare_.begin();
      block_->words.clear();
      block_->words.resize(std::max(words, block_words));
      block_->written = block_->taken = 0;
      channel_.filling_.splice(channel_.filling_.end(), channel_.spare_, block_);
      next_ = block_->words.data();
      end_ = next_ + block_->words.size();
    }

    Channel& channel_;
    const Vertex* names_;
    std::list<Block>::iterator block_;
    Vertex* next_ = nullptr;
    Vertex* end_ = nullptr;
    std::uint64_t sent_ = 0;
    std::uint64_t due_ = 1;
    bool open_ = true;
  };

  // Calls the producer, and says whether it gave all its cliques. The rest is for the consumer.
  bool feed(const std::function<bool()>& producer) {
    struct Finish {
      Channel& channel;
      ~Finish() {
        const std::scoped_lock lock(channel.mutex_);
        channel.finished_ = true;
        channel.filled_.notify_all();
      }
    } const finish{*this};
    try {
      return producer();
    } catch (const Stopped&) {
      return false;
    }
  }

  // Gives each clique to `take` until that returns false or throws, and then closes. False if it did so.
  bool drain(const std::function<bool(std::span<const Vertex>)>& take) {
    struct Close {
      Channel& channel;
      ~Close() { channel.close(); }
    } const closing{*this};
    for (Buffer<Vertex> storage; !exhausted();) {
      wait(std::chrono::milliseconds(20));
      for (auto cliques = this->take(storage, true); !cliques.empty();
           cliques = cliques.subspan(cliques[0] + 1))
        if (!take(cliques.subspan(1, cliques[0]))) return false;
    }
    return true;
  }

  void close() {
    const std::scoped_lock lock(mutex_);
    shut();
  }

  // Returns once a block is full or none will be, or after `patience`.
  void wait(Clock::duration patience) {
    std::unique_lock lock(mutex_);
    filled_.wait_for(lock, patience, [&] { return !full_.empty() || finished_ || closed_; });
  }

  // Whether take() will never give more.
  bool exhausted() {
    const std::scoped_lock lock(mutex_);
    return closed_ || (finished_ && full_.empty());
  }

  bool reached_limit() const { return wanted_ == 0; }

  // The cliques that are ready, each as its size and then its vertices, held in `storage`. Never blocks.
  // Unless `eager`, it gives whole blocks only, which with one worker are the same on every run.
  std::span<const Vertex> take(Buffer<Vertex>& storage, bool eager) {
    const std::scoped_lock lock(mutex_);
    std::span<const Vertex> cliques;
    if (closed_) return cliques;
    if (!full_.empty()) {
      Block& block = full_.front();
      storage.swap(block.words);
      cliques = {storage.data() + block.taken, storage.data() + block.written};
      spare_.splice(spare_.begin(), full_, full_.begin());
      drained_.notify_all();
    } else if (eager) {
      storage.clear();
      for (Block& block : filling_) {
        const std::size_t from = std::exchange(block.taken, block.written.load(std::memory_order_acquire));
        storage.insert(storage.end(), block.words.data() + from, block.words.data() + block.taken);
      }
      cliques = storage;
    }
    return limit_ == no_limit ? cliques : within_limit(cliques);
  }

 private:
  static constexpr std::size_t block_words = std::size_t{1} << 16;
  static constexpr std::size_t most_full = 8;

  std::span<const Vertex> within_limit(std::span<const Vertex> cliques) {
    std::size_t end = 0;
    for (; end < cliques.size() && wanted_ > 0; --wanted_) end += cliques[end] + 1;
    if (wanted_ == 0) shut();
    return cliques.first(end);
  }

  void shut() {
    closed_ = true;
    search_.cancel();
    drained_.notify_all();
    filled_.notify_all();
  }

  Cancellation& search_;
  const std::uint64_t limit_;
  std::uint64_t wanted_;
  const std::vector<Vertex> prefix_;
  std::mutex mutex_;
  std::condition_variable filled_, drained_;
  std::list<Block> filling_, full_, spare_;
  bool finished_ = false;
  bool closed_ = false;
};

}  // namespace lazymc
