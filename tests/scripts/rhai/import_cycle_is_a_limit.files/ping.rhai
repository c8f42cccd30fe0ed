import "pong";
