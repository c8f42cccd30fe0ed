import "ping";
