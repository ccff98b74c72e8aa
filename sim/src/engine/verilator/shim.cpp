// A C interface to one Verilated harness.v.
#include <cstdint>

#include "Vharness.h"

// Flattened, which saves the calls between Verilator's scheduling functions.
__attribute__((flatten, noinline)) static void evaluate(Vharness& top) { top.eval(); }

struct Model {
    VerilatedContext context;
    Vharness top;
    Model() : top((context.threads(1), &context)) { evaluate(top); }

    // Verilator's runtime uses the calling thread's context, which may be another model's, or a deleted one's.
    Vharness& enter() {
        Verilated::threadContextp(&context);
        return top;
    }
};

#define EXPORT extern "C" __attribute__((visibility("default")))

EXPORT Model* relight_new() { return new Model; }

EXPORT void relight_delete(Model* model) {
    model->enter();
    delete model;
}

EXPORT uint64_t relight_drive(Model* model, uint64_t inputs) {
    Vharness& top = model->enter();
    top.inputs = inputs;
    evaluate(top);
    return top.outputs;
}

EXPORT uint64_t relight_run(Model* model, uint64_t cycles, uint64_t watch, uint64_t* outputs) {
    Vharness& top = model->enter();
    const uint64_t before = top.outputs;
    uint64_t done = 0;
    while (done < cycles && !((top.outputs ^ before) & watch)) {
        top.tick ^= 1;
        evaluate(top);
        done++;
    }
    *outputs = top.outputs;
    return done;
}
