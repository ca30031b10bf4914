entity Clock is
  generic (Div : natural := 4);
  port (CE : in bit; D : inout bit_vector(0 to 3); Count : out natural range 0 to 9; Ready : out boolean);
end;
architecture rtl of clock is begin end;
