// A C interface to one Verilated model. ports.h is written for each design, and defines drive() and sample().
#include <cstdint>

#include "Vrelight.h"
#include "ports.h"

struct Model {
    VerilatedContext context;
    Vrelight top;
    Model() : top((context.threads(1), &context)) { top.eval(); }

    // Verilator's runtime uses the calling thread's context, which may be another model's, or a deleted one's.
    Vrelight& enter() {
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
    Vrelight& top = model->enter();
    drive(top, inputs);
    top.eval();
    return sample(top);
}

EXPORT uint64_t relight_run(Model* model, uint64_t cycles, uint64_t watch, uint64_t* outputs) {
    Vrelight& top = model->enter();
    const uint64_t before = sample(top);
    uint64_t after = before;
    uint64_t done = 0;
    while (done < cycles && !((after ^ before) & watch)) {
        top.clock = 1;
        top.eval();
        top.clock = 0;
        top.eval();
        after = sample(top);
        done++;
    }
    *outputs = after;
    return done;
}
