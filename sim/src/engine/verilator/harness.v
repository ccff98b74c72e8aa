// Holds a design for shim.cpp, with its pins as words. Each change of `tick` is a whole pulse of the clock, so that a
// cycle costs one evaluation of the model.
module harness(input tick, input [63:0] inputs, output [63:0] outputs);
    reg seen = 0;
    wire clock = tick ^ seen;
    always @(posedge clock) seen <= tick;

    relight core(.clock(clock) /* ports */);
endmodule
