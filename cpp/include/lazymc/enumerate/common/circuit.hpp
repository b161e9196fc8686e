// A formula for a clique polynomial, in which a part that is used twice is written once.
//
// Its inputs are classes of twins, each standing for the polynomial of the cliques within it, the empty one
// apart. Every other gate computes a + b * c from earlier gates. Evaluating the gates in order counts the
// cliques by size. Going back through them, as in reverse-mode differentiation, counts them by vertex.
#pragma once

#include <utility>
#include <vector>

#include "lazymc/parallel/memory.hpp"
#include "lazymc/sets/polynomial.hpp"
#include "lazymc/structure/twins.hpp"

namespace lazymc {

enum class Counted { all_cliques, maximal_cliques };

class Circuit {
 public:
  using Gate = std::uint32_t;
  static constexpr Gate zero = 0;
  static constexpr Gate one = 1;
  static constexpr Gate input(Vertex twin_class) { return twin_class + 2; }

  Circuit(Twins inputs, Counted counted)
      : inputs_(std::move(inputs)), counted_(counted), gates_(first_computed(), {zero, zero, zero}) {}

  const Twins& inputs() const { return inputs_; }

  // The gate for addend + left * right.
  Gate multiply_add(Gate addend, Gate left, Gate right) {
    if (left == zero || right == zero) return addend;
    if (addend == zero && (left == one || right == one)) return left == one ? right : left;
    gates_.push_back({addend, left, right});
    return static_cast<Gate>(gates_.size() - 1);
  }

  void set_output(Gate gate) { output_ = gate; }

  // The number of cliques of each size up to `most`. Throws Stopped.
  Polynomial count(std::size_t most, const Cancellation& stop) const {
    return std::move(evaluate(most, false, stop)[output_]);
  }

  struct Shares {
    Natural total;
    std::vector<Natural> by_class;  // through any one member
  };

  // The number of all cliques of `size` >= 1 vertices. Throws Stopped or TooLarge.
  Shares count_by_class(std::size_t size, const Cancellation& stop) const {
    std::vector<Polynomial> values = evaluate(size, true, stop);
    Shares shares{size < values[output_].size() ? values[output_][size] : 0, {}};
    // A gate's context counts, by size, the ways to complete one of its cliques to one of the output's.
    std::vector<Polynomial> contexts(gates_.size());
    contexts[output_] = {1};
    PolynomialArithmetic arithmetic(size - 1, &stop);
    const auto pass_on = [&](const Polynomial& context, Gate to, Gate beside) {
      if (to <= one) return;
      // A completion of fewer vertices than this leaves even the largest clique of the gate too small.
      const std::size_t least = size + 1 - std::min(size + 1, values[to].size());
      arithmetic.add_product(contexts[to], context, values[beside], 0, least);
    };
    for (Gate gate = output_; gate >= first_computed(); --gate) {
      const Polynomial context = std::move(contexts[gate]);
      pass_on(context, gates_[gate].addend, one);
      pass_on(context, gates_[gate].left, gates_[gate].right);
      pass_on(context, gates_[gate].right, gates_[gate].left);
      values[gate] = Polynomial();
    }
    for (Vertex index = 0; index < inputs_.sizes.size(); ++index) {
      Polynomial others;
      arithmetic.add_product(
          others, contexts[input(index)],
          arithmetic.binomials(inputs_.adjacent[index] != 0 ? inputs_.sizes[index] - 1 : 0), 0, size - 1);
      shares.by_class.push_back(others.size() == size ? std::move(others.back()) : 0);
    }
    return shares;
  }

 private:
  struct Operands {
    Gate addend, left, right;
  };

  Gate first_computed() const { return input(static_cast<Vertex>(inputs_.sizes.size())); }

  Polynomial input_value(Vertex index, std::size_t most, PolynomialArithmetic& arithmetic) const {
    const Vertex size = inputs_.sizes[index];
    if (inputs_.adjacent[index] == 0) return {0, size};
    Polynomial value;
    if (counted_ == Counted::all_cliques) {
      value = arithmetic.binomials(size);
      value[0] = 0;
    } else if (size <= most) {
      value.resize(size + 1);
      value[size] = 1;
    }
    return value;
  }

  // The values of the gates that the output needs. Unless `keep`, each is dropped after its last use.
  std::vector<Polynomial> evaluate(std::size_t most, bool keep, const Cancellation& stop) const {
    std::vector<Gate> last_use(gates_.size(), 0);
    last_use[output_] = ~Gate{0};
    for (Gate gate = output_; gate >= first_computed(); --gate)
      if (last_use[gate] != 0)
        for (const Gate operand : {gates_[gate].addend, gates_[gate].left, gates_[gate].right})
          last_use[operand] = std::max(last_use[operand], gate);

    PolynomialArithmetic arithmetic(most, &stop);
    std::vector<Polynomial> values(gates_.size());
    values[one] = {1};
    double bytes = 0;
    double checked = 0;
    for (Gate gate = input(0); gate <= output_; ++gate) {
      if (last_use[gate] == 0) continue;
      if (gate < first_computed()) {
        values[gate] = input_value(gate - input(0), most, arithmetic);
        continue;
      }
      const auto [addend, left, right] = gates_[gate];
      const bool is_spent = !keep && last_use[addend] == gate && addend != left && addend != right;
      values[gate] = is_spent ? std::move(values[addend]) : values[addend];
      arithmetic.add_product(values[gate], values[left], values[right]);
      if (!keep) {
        for (const Gate operand : {addend, left, right})
          if (last_use[operand] == gate) values[operand] = Polynomial();
      } else if (bytes += room_for(values[gate]); bytes > 2 * checked) {
        require_memory(2 * (checked = bytes), "counting by vertex");
      }
    }
    return values;
  }

  static double room_for(const Polynomial& value) {
    const std::size_t digits = value.empty() ? 0 : value[value.size() / 2].digits().size();
    return static_cast<double>(value.size() * (digits > 1 ? 64 + (8 * digits) : sizeof(Natural)));
  }

  Twins inputs_;
  Counted counted_;
  std::vector<Operands> gates_;
  Gate output_ = zero;
};

}  // namespace lazymc
