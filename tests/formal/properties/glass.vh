// The glass rules, judged by a model of the driver chain on the glass pins. One step is one core cycle.

wire latching = glass_latch == LATCH_ACTIVE;
wire blanked = glass_blank == BLANK_ACTIVE;

// The chain that holds the grids. It powers up holding anything. The first bit sent ends in bit 0.
reg [CHAIN-1:0] shifted_was, latched_was;
reg clock_was = 1;
wire grid_line = TWO_CHAINS ? grid_data : glass_data;
wire chain_clock_rises = glass_clock && !clock_was;
wire [CHAIN-1:0] shifted = chain_clock_rises ? {grid_line, shifted_was[CHAIN-1:1]} : shifted_was;
wire [CHAIN-1:0] latched = latching ? shifted : latched_was;
wire [CHAIN-1:0] grids_held = latched & GRID_BITS;
wire [CHAIN-1:0] grids_lit = blanked ? 0 : grids_held;
always @(posedge clock) {shifted_was, latched_was, clock_was} <= {shifted, latched, glass_clock};

function [CHAIN-1:0] grid_bit(input [7:0] grid);
    grid_bit = 1'b1 << grid_place(grid);
endfunction

// A timetable that starts once and that nothing can disturb: each grid in turn owns SLOT cycles.
reg started = 0;
reg [19:0] tick = 0;
reg [7:0] turn = 0;
wire [7:0] next_turn = turn == GRIDS - 1 ? 8'd0 : turn + 8'd1;
wire [CHAIN-1:0] owner = grid_bit(turn);
always @(posedge clock) begin
    if (dut.power_on.awake) started <= 1;
    if (started) tick <= tick == SLOT - 1 ? 20'd0 : tick + 20'd1;
    if (started && tick == SLOT - 1) turn <= next_turn;
end

reg blanked_was = 1, hv_was = 0, heartbeat_was = 0;
reg [19:0] since_latch = 0;
reg [20:0] silence_was = 0;
wire [20:0] silence = !started || heartbeat != heartbeat_was ? 21'd0 : silence_was + 21'd1;
always @(posedge clock) begin
    {blanked_was, hv_was, heartbeat_was, silence_was} <= {blanked, hv_enable, heartbeat, silence};
    if (latching) since_latch <= 0;
    else if (since_latch < SETTLE) since_latch <= since_latch + 20'd1;
end

wire [1:0] bridge = {filament_a, filament_b};
reg [1:0] bridge_was = 0;
reg [19:0] bridge_off = DEAD;
always @(posedge clock) begin
    bridge_was <= bridge;
    if (bridge != 0) bridge_off <= 0;
    else if (bridge_off < DEAD) bridge_off <= bridge_off + 20'd1;
end

`CHECK(one_grid_at_a_time, (grids_lit & (grids_lit - 1'b1)) == 0)
`CHECK(no_grid_past_its_share, grids_lit == 0 || (started && grids_lit == owner))
`CHECK(latch_only_while_blanked, !latching || (blanked && blanked_was && !chain_clock_rises))
`CHECK(blanked_until_settled, blanked || since_latch == SETTLE)
`CHECK(high_voltage_only_while_scanning, !hv_enable || (started && grids_held == owner && silence < 2 * SLOT))
`CHECK(high_voltage_switches_in_the_dark, hv_enable == hv_was || (blanked && blanked_was))
`CHECK(filament_bridge_never_shorts, bridge == 0 || (bridge != 3 && (bridge == bridge_was || bridge_off == DEAD)))

`COVER(last_grid_lit, hv_enable && grids_lit == grid_bit(GRIDS - 1))
`COVER(second_frame_lit, hv_enable && grids_lit == grid_bit(0))
`COVER(latch_under_high_voltage, hv_enable && latching)
`COVER(filament_reversed, filament_b)
