let double = |x| x * 2;
double(1);
