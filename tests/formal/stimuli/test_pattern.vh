// A silent host, and a computer that starts the test pattern once the tube is lit.
task send(input [7:0] value);
    integer place;
    for (place = 0; place < 10; place = place + 1) begin
        uart_rx = {1'b1, value, 1'b0} >> place;
        repeat (MILLISECOND / 1000) @(negedge clock);
    end
endtask

initial begin
    repeat (FIRST_LIGHT + SHARE) @(negedge clock);
    // An order to show, with the value 3: the pattern, and the high voltage.
    send(8'h96); send(8'hBA);
    repeat (6) send(8'hA5);
    repeat (2) send(8'hBA);
    repeat (TURNS * SHARE + MILLISECOND) @(negedge clock);
    $finish;
end
