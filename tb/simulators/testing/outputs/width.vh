`define WIDTH 3
