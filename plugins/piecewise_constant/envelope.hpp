// Functional pruning (Maidstone, Hocking, Rigaill and Fearnhead): the least cost of the rows so
// far, as a function of the last level. Each start of the last piece gives a parabola, and one that
// is lowest at no level can never be again, so few are kept. The exception is a long slope without
// noise, where every start stays lowest somewhere and time grows as the square of its length.
#pragma once

#include <algorithm>
#include <cmath>
#include <sigdec/numerics/work_array.hpp>
#include <utility>

namespace sigdec {

// cost + weight (level - mean)², for a piece from the row `start` on.
struct Piece {
  Index start;
  double cost = 0;
  double weight = 0;
  double mean = 0;

  void add(double w, double v) {
    const double share = w / (weight + w);
    const double miss = v - mean;
    cost += weight * share * miss * miss;
    mean += share * miss;
    weight += w;
  }
  double at(double level) const { return cost + weight * (level - mean) * (level - mean); }
};

class Envelope {
 public:
  // n parabolas, of which any two cross at most twice, have fewer than 2n stretches.
  explicit Envelope(Index rows) : stretches_(2 * rows + 4), next_(2 * rows + 4) {}

  // Starts with no rows. All values lie from `lowest` to `highest`.
  void restart(double lowest, double highest) {
    lowest_ = lowest;
    stretches_[0] = {highest, Piece{0}};
    count_ = 1;
  }

  // Lets a new piece start at `row`, for a cost so far of `price`.
  void offer(Index row, double price) {
    Index count = 0;
    const auto give_away = [&](double end) {
      if (count > 0 && next_[count - 1].piece.start == row) --count;
      next_[count++] = {end, Piece{row, price}};
    };
    double begin = lowest_;
    for (Index i = 0; i < count_; begin = stretches_[i++].end) {
      const auto& [end, piece] = stretches_[i];
      if (std::max(piece.at(begin), piece.at(end)) <= price) {
        next_[count++] = stretches_[i];
      } else if (piece.at(std::clamp(piece.mean, begin, end)) >= price) {
        give_away(end);
      } else {
        const double reach = std::sqrt((price - piece.cost) / piece.weight);
        if (piece.mean - reach > begin) give_away(std::min(piece.mean - reach, end));
        next_[count++] = {std::clamp(piece.mean + reach, begin, end), piece};
        if (piece.mean + reach < end) give_away(end);
      }
    }
    std::swap(stretches_, next_);
    count_ = count;
  }

  // Adds w (level - v)², and returns the cheapest last piece.
  const Piece& add(double w, double v) {
    Index best = 0;
    for (Index i = 0; i < count_; ++i) {
      stretches_[i].piece.add(w, v);
      if (stretches_[i].piece.cost < stretches_[best].piece.cost) best = i;
    }
    return stretches_[best].piece;
  }

 private:
  // The levels from the end of the stretch before to `end`, where `piece` is lowest.
  struct Stretch {
    double end;
    Piece piece;
  };

  double lowest_ = 0;
  WorkArray<Stretch> stretches_;
  WorkArray<Stretch> next_;
  Index count_ = 0;
};

}  // namespace sigdec
