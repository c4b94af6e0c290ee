#pragma once

#include <vtkSmartPointer.h>

class QPainter;
class vtkContextDevice2D;

namespace wavebound {

/// Lets VTK's charts draw through a QPainter, in its font. One code path then gives smooth lines and Greek on
/// the screen, in a PNG of any size, and in vector SVG and PDF. VTK's y runs upwards from `height`.
vtkSmartPointer<vtkContextDevice2D> makePainterDevice(QPainter& painter, double height);

}  // namespace wavebound
