import "shapes" as shapes;
shapes::aera(2);
