// The glass rules of glass.vh, with a console. It is cut out, so they hold whatever it makes of its serial port.
// These show that the real one is at work under high voltage.

`COVER(console_answers, powered && !uart_tx)
`COVER(test_pattern_sent, powered && dut.scan$dot != dut.screen$dot)
