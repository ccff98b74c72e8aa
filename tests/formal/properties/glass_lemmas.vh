// Ties the scan's registers to the timetable and the chain model of glass.vh.

// The sequencer: where the present step lies in the slot.
wire [2:0] level = dut.scan.sequencer.frame_level.q;
wire [3:0] upcoming = dut.scan.sequencer.upcoming.q;
wire [19:0] remaining = dut.scan.sequencer.remaining.q;
wire primed = dut.scan.sequencer.primed.q;
wire [3:0] step = upcoming == 0 ? 4 * PLANES - 1 : upcoming - 1;
wire [1:0] plane = step[3:2];
wire in_latch = step[1:0] == 0, in_settle = step[1:0] == 1, in_lit = step[1:0] == 2, in_dark = step[1:0] == 3;
wire last_plane = plane == PLANES - 1;
wire [19:0] length, slot_end;
reg [2:0] step_level = 0;
reg [19:0] elapsed = 0;
reg ever_latched = 0;
wire shifts;
assign {shifts, length, slot_end} = step_facts({step_level, step});
always @(posedge clock) begin
    if (dut.scan.sequencer.stepping) {step_level, elapsed} <= {level, 20'd0};
    else if (started) elapsed <= elapsed + 20'd1;
    if (latching) ever_latched <= 1;
end

`LEMMA(awake_for_good, !started || dut.power_on.awake)
`LEMMA(still_until_awake, started || {level, upcoming, remaining, primed, tick, turn, elapsed, latching} == 0)
`LEMMA(first_step_fetched, started || {dut.power_on.awake, dut.power_on.timer.count} == 0
    || dut.scan.sequencer.steps.data == FIRST_STEP)
`LEMMA(step_in_range, level < LEVELS && step_level < LEVELS && upcoming < 4 * PLANES && turn < GRIDS)
`LEMMA(remaining_in_range, remaining == dut.scan.sequencer.remaining.q)
`LEMMA(level_stands_for_a_slot, upcoming == 0 || level == step_level)
`LEMMA(step_keeps_time, !started || (elapsed < length && remaining == length - 20'd1 - elapsed))
`LEMMA(slot_keeps_time, !started || (tick < SLOT && tick + remaining == slot_end))
`LEMMA(latch_step, !started || latching == (in_latch && primed))
`LEMMA(lit_step, blanked || (started && in_lit && hv_enable))
`LEMMA(settling, since_latch <= SETTLE
    && (!started || since_latch == SETTLE || in_latch || (in_settle && since_latch >= elapsed)))
`LEMMA(heartbeat_each_slot, silence <= tick + (last_plane ? 0 : SLOT))

// The counters name the pattern after the one on show.
wire [7:0] coming = last_plane ? next_turn : turn;
wire [7:0] counted = dut.scan.row.count * COLUMNS + dut.scan.column.count;
`LEMMA(counters_in_range, dut.scan.column.count < COLUMNS && dut.scan.row.count < GRIDS / COLUMNS)
`LEMMA(counters_lead, counted == (started ? coming : 0)
    && dut.scan.plane.count == (started && !last_plane ? plane + 1 : 0))

// The shifter: how much of which pattern is in the chain.
localparam TRANSFER = (CHAIN + 1) * BIT_PERIOD;
wire running = dut.scan.shifter.running.q;
wire [8:0] position = dut.scan.shifter.position.count;
wire [15:0] phase = dut.scan.shifter.phase.count;
wire filled = started && !running && (in_dark || (in_lit && shifts) || (in_latch && primed));
wire [8:0] to_come = !running ? 0 : position == 0 ? CHAIN : CHAIN + 1 - position - (phase > BIT_SETUP);
wire [8:0] place = grid_place(in_latch ? turn : coming);
wire [9:0] place_now = place + to_come;
wire [CHAIN-1:0] pattern_now = 1'b1 << place_now;
wire [8:0] on_the_line = position - 9'd1;
wire [CHAIN-1:0] grid_bits = GRID_BITS;

`LEMMA(transfer_keeps_time, running == (started && shifts && elapsed < TRANSFER))
`LEMMA(shifter_keeps_time, running ? phase < BIT_PERIOD && elapsed == position * BIT_PERIOD + phase
    : {position, phase} == 0)
`LEMMA(line_holds_its_bit, position == 0 || phase == 0 || !grid_bits[on_the_line]
    || grid_line == (on_the_line == place))
`LEMMA(chain_holds_the_bits_sent, !(running || filled) || (shifted & (GRID_BITS << to_come)) == pattern_now)
`LEMMA(primed_by_a_transfer, primed || !(running || filled || ever_latched))
`LEMMA(latch_holds_the_owner, !ever_latched || grids_held == owner)
`LEMMA(high_voltage_after_a_latch, !hv_enable || ever_latched)

// The filament: each half period starts with the dead time, which the pins show a cycle late.
wire [19:0] into_half = dut.scan.filament.half_period.count;
`LEMMA(filament_keeps_time, into_half < HALF_PERIOD && (dut.power_on.awake || {into_half, bridge} == 0))
`LEMMA(dead_time_counts, bridge_off <= DEAD
    && (into_half == 0 || into_half > DEAD || (bridge == 0 && bridge_off >= into_half - 1)))
