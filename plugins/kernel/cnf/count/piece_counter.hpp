// Counts one piece (see piece.hpp) by one rule for pivots. It adds the counts of a pivot's two
// branches, multiplies those of a branch's components, and caches each by its key.
//
// A component without counted variables counts as 1 if it has a model. The search can pause.

#pragma once

#include <cassert>
#include <ranges>

#include "cnf/count/piece.hpp"
#include "cnf/count/two_cnf_handoff.hpp"
#include "cnf/split/list_splitter.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

// `Recorder` is CountRecorder, WeightRecorder or DiagramRecorder.
template <class Recorder>
class PieceCounter {
  public:
    using Value = typename Recorder::Value;

    PieceCounter(Piece piece, PivotRule rule, const Recorder& recorder,
                 const CnfCountSettings& settings, Heartbeat& heartbeat)
        : piece_(std::move(piece)),
          rule_(rule),
          settings_(settings),
          heartbeat_(heartbeat),
          recorder_(recorder.for_elements(piece_.originals)),
          splitter_(make_splitter()),
          cache_(settings.cache_bytes, false, heartbeat),
          two_cnf_(piece_.cnf) {
        Frame& root = push_frame({}, none, false);
        root.in_last_branch = true;
        splitter_->split_root(root.outcome);
        open_branch(root);
    }
    PieceCounter(const PieceCounter&) = delete;  // Its members refer to each other.

    // About how many models the finished branches have. It stops growing at `many_models`.
    Word models_so_far() const {
        Word models = 0;
        for (const Frame& frame : std::span(frames_).first(depth_) | std::views::reverse) {
            models =
                std::min(many_models, frame.first_models + capped_product(frame.models, models));
        }
        return models;
    }

    // About which share of the search is done, if the two branches of a pivot are as large as each
    // other, but for one without models.
    double share_done() const {
        double done = 0, size = 1;
        for (const Frame& frame : std::span(frames_).first(depth_).subspan(1)) {
            if (frame.in_last_branch && frame.first_models == 0) continue;
            size /= 2;
            if (frame.in_last_branch) done += size;
        }
        return done;
    }

    // Each frame holds its component, so a deep search in a large piece takes quadratic room.
    // It would take quadratic time too, and cannot go on.
    bool is_too_deep() const {
        return words_in_frames_ * sizeof(Word) >
               std::max(settings_.cache_bytes, tuning::cnf_count::least_frame_bytes);
    }

    // Goes on for about so many steps, and returns the piece's value if that finished it.
    std::optional<Value> run(Steps steps) {
        const Steps end = heartbeat_.work() + steps;
        while (true) {
            Frame& frame = frames_[depth_ - 1];
            if (frame.models > 0 && frame.next_component < frame.outcome.components.size()) {
                if (heartbeat_.work() > end || is_too_deep()) return std::nullopt;
                visit(frame, frame.outcome.components[frame.next_component++]);
            } else if (!frame.in_last_branch && !(frame.is_hidden && frame.models > 0)) {
                frame.in_last_branch = true;
                frame.first = std::move(frame.term);
                frame.first_models = frame.models;
                start_branch(frame);
            } else if (depth_ > 1) {
                leave(frame);
            } else {
                assert(frame.models > 0);  // A piece always has models.
                return recorder_.close(frame.term);
            }
        }
    }

  private:
    using Term = typename Recorder::Term;

    // A value in the cache is never these words, as the last word of none with two is 0.
    static constexpr std::array<Word, 2> no_models{0, 0};

    // A component that is being counted. Frames are used again, to keep the room of their outcomes.
    struct Frame {
        WordSpan key;  // in the outcome of the frame below
        Variable pivot;
        bool is_hidden;
        Steps spent_before;
        bool in_last_branch;
        // Of the finished branch. It is the 1-branch, unless the component is hidden.
        Term first;
        Word first_models;
        // Of the branch under way.
        Outcome outcome;
        std::size_t most_words = 0;  // that the keys of any outcome here have had
        std::size_t next_component;
        std::size_t open_mark;
        Term term;
        Word models;  // the capped product of its factors so far; 0 if it has no model
    };

    std::unique_ptr<Splitter> make_splitter() const {
        if (piece_.cnf.variables() <= settings_.table_limit) {
            const Remainder whole(piece_.cnf, heartbeat_);
            const auto is_tied = [](Variable) { return false; };
            if (Splitter::fits(whole)) {
                return Splitter::make(whole, {is_tied, settings_.accelerated, heartbeat_});
            }
        }
        return make_list_splitter(piece_.cnf, heartbeat_);
    }

    // It may move the other frames.
    Frame& push_frame(WordSpan key, Variable pivot, bool is_hidden) {
        if (depth_ == frames_.size()) frames_.emplace_back();
        Frame& frame = frames_[depth_++];
        frame.key = key;
        frame.pivot = pivot;
        frame.is_hidden = is_hidden;
        frame.spent_before = spent_;
        frame.in_last_branch = false;
        frame.first_models = 0;
        return frame;
    }

    // Adds a component to its branch if its value is at hand, and else enters it.
    void visit(Frame& frame, Outcome::Component component) {
        const WordSpan key = frame.outcome.key(component);
        const bool is_hidden = component.shown == 0;
        spend(tuning::cnf_count::steps_of_a_visit + key.size());
        if (cache_.find(key, [&](WordSpan known) { add_component(frame, known, is_hidden); })) {
            return;
        }
        Variable pivot = none;
        if (may_hand_off(component) && !splitter_->has_long_clause(key)) {
            pivot = hand_off(frame, key);
            if (pivot == none) return;
        } else {
            pivot = splitter_->choose_pivot(key, rule_);
        }
        assert(piece_.cnf.shown[pivot] == !is_hidden);
        start_branch(push_frame(key, pivot, is_hidden));
    }

    // A fixed order lives on components that come again, and the other counter would not see them.
    bool may_hand_off(Outcome::Component component) const {
        return rule_ != PivotRule::in_order && component.shown > settings_.two_cnf_limit;
    }

    // Returns a pivot if the counter of 2-CNF cannot take the component.
    Variable hand_off(Frame& frame, WordSpan key) {
        two_cnf_.clear();
        splitter_->collect(key, two_cnf_);
        const Steps before = heartbeat_.work();
        const auto result =
            count_two_cnf(two_cnf_, piece_.originals, recorder_, settings_, heartbeat_);
        if (const auto* obstacle = std::get_if<Obstacle>(&result)) return obstacle->pivot;
        const Value* value = std::get_if<Value>(&result);
        const WordSpan words = value ? recorder_.to_words(*value) : no_models;
        spent_ += heartbeat_.work() - before;
        cache_.store(key, words, heartbeat_.work() - before);
        add_component(frame, words, false);
        return none;
    }

    void add_component(Frame& frame, WordSpan value, bool is_hidden) {
        assert(frame.models > 0);
        if (std::ranges::equal(value, no_models)) {
            frame.models = 0;
            recorder_.abandon(frame.open_mark);
        } else if (!is_hidden) {
            const Value factor = Recorder::from_words(value);
            recorder_.add_factor(frame.term, factor);
            frame.models = capped_product(frame.models, capped(recorder_.models_of(factor)));
        }
    }

    // A counted component takes its 1-branch first, as the recorder wants. A hidden one needs only
    // one model, and tries 0 first, since all variables can be 0 in the whole formula.
    void start_branch(Frame& frame) {
        const bool first_value = !frame.is_hidden;
        const Literal literal =
            Literal::of(frame.pivot, frame.in_last_branch ? !first_value : first_value);
        frame.models = 0;
        if (splitter_->split(frame.key, literal, frame.outcome)) open_branch(frame);
        note_room_of(frame);
        const Steps steps_before = std::exchange(splitter_steps_, splitter_->steps());
        spend(splitter_steps_ - steps_before);
    }

    // Room is measured by the longest keys so far, since capacities differ among standard
    // libraries.
    void note_room_of(Frame& frame) {
        const std::size_t words = frame.outcome.keys.size();
        if (words <= frame.most_words) return;
        words_in_frames_ += words - frame.most_words;
        frame.most_words = words;
    }

    void open_branch(Frame& frame) {
        const std::size_t free = frame.outcome.dont_cares.size();
        frame.models = free < word_bits - 1 ? Word{1} << free : many_models;
        frame.next_component = 0;
        frame.open_mark = recorder_.open_mark();
        frame.term = recorder_.open();
        if constexpr (Recorder::needs_elements) {
            for (const Literal literal : frame.outcome.literals) {
                if (literal.variable() != frame.pivot) add_literal(frame.term, literal);
            }
        }
        for (const Variable variable : frame.outcome.dont_cares) {
            recorder_.add_free(frame.term, variable);
        }
        // If a small component has no model, the large ones need not be counted.
        frame.outcome.put_small_components_first();
    }

    void add_literal(Term& term, Literal literal) {
        if (literal.value()) return recorder_.add_one(term, literal.variable());
        if constexpr (std::is_same_v<Recorder, WeightRecorder>)
            recorder_.add_zero(term, literal.variable());
    }

    // Nothing if the component has no model. Any value will do for a hidden one that has.
    std::optional<Value> close(Frame& frame) {
        if (frame.is_hidden) return frame.models > 0 ? std::optional(Value{}) : std::nullopt;
        if (frame.first_models > 0 && frame.models > 0) {
            return recorder_.close_choice(frame.pivot, frame.first, frame.term);
        }
        if (frame.first_models == 0 && frame.models == 0) return std::nullopt;
        Term& only = frame.models > 0 ? frame.term : frame.first;
        add_literal(only, Literal::of(frame.pivot, frame.models == 0));
        return recorder_.close(only);
    }

    void leave(Frame& frame) {
        assert(depth_ > 1 && &frame == &frames_[depth_ - 1]);
        const std::optional<Value> value = close(frame);
        const WordSpan words = value ? recorder_.to_words(*value) : no_models;
        spend(words.size() * words.size());
        cache_.store(frame.key, words, spent_ - frame.spent_before);
        --depth_;
        add_component(frames_[depth_ - 1], words, frame.is_hidden);
    }

    void spend(Steps steps) {
        spent_ += steps;
        heartbeat_.tick(steps);
    }

    const Piece piece_;
    const PivotRule rule_;
    const CnfCountSettings settings_;
    Heartbeat& heartbeat_;
    Recorder recorder_;
    const std::unique_ptr<Splitter> splitter_;
    Cache cache_;
    TwoCnfPart two_cnf_;
    std::vector<Frame> frames_;
    std::size_t depth_ = 0;
    std::size_t words_in_frames_ = 0;
    Steps spent_ = 0;           // in this search alone
    Steps splitter_steps_ = 0;  // those that spent_ has
};

}  // namespace allsat2
