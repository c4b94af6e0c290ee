// The domain of every plate.* file: a 2 by 1 plate with a square hole, of area 1.75.
Point(1) = {0, 0, 0, 9}; Point(2) = {2, 0, 0, 9}; Point(3) = {2, 1, 0, 9}; Point(4) = {0, 1, 0, 9};
Point(5) = {0.5, 0.25, 0, 9}; Point(6) = {1, 0.25, 0, 9}; Point(7) = {1, 0.75, 0, 9}; Point(8) = {0.5, 0.75, 0, 9};
For side In {1:4}
  Line(side) = {side, side % 4 + 1};
  Line(side + 4) = {side + 4, side % 4 + 5};
EndFor
Curve Loop(1) = {1:4}; Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};
Physical Curve("rim") = {1:4}; Physical Surface("plate") = {1};
