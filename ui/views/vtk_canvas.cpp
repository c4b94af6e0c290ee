#include "ui/views/vtk_canvas.h"

#include <vtkCallbackCommand.h>
#include <vtkGenericOpenGLRenderWindow.h>
#include <vtkNew.h>
#include <vtkRenderer.h>
#include <vtkUnsignedCharArray.h>
#include <vtkVersionMacros.h>

#include <QOffscreenSurface>
#include <QOpenGLContext>
#include <stdexcept>

// Older versions load OpenGL by themselves, through GLX on Linux.
#define WAVEBOUND_VTK_TAKES_A_LOADER (VTK_MAJOR_VERSION > 9 || VTK_MINOR_VERSION >= 4)

namespace wavebound {
namespace {

/// Whether VTK found the functions of the current context. It would only print its failure, again for every
/// frame.
bool loadOpenGl(vtkGenericOpenGLRenderWindow* window, [[maybe_unused]] QOpenGLContext* context) {
#if WAVEBOUND_VTK_TAKES_A_LOADER
  window->SetOpenGLSymbolLoader(
      [](void* from, const char* name) { return static_cast<QOpenGLContext*>(from)->getProcAddress(name); },
      context);
#endif
  bool failed = false;
  vtkNew<vtkCallbackCommand> onFailure;
  onFailure->SetClientData(&failed);
  onFailure->SetCallback(
      [](vtkObject*, unsigned long, void* flag, void*) { *static_cast<bool*>(flag) = true; });
  window->AddObserver(vtkCommand::ErrorEvent, onFailure);
  window->AddObserver(vtkCommand::WarningEvent, onFailure);
  window->OpenGLInitContext();
  window->RemoveObserver(onFailure);
  return !failed;
}

}  // namespace

bool VtkCanvas::needsGlx() { return !WAVEBOUND_VTK_TAKES_A_LOADER; }

struct VtkCanvas::Parts {
  QOffscreenSurface surface;
  QOpenGLContext context;
  vtkNew<vtkGenericOpenGLRenderWindow> window;
  vtkNew<vtkRenderer> renderer;
};

VtkCanvas::VtkCanvas() : parts_(std::make_unique<Parts>()) {
  QSurfaceFormat format;
  format.setRenderableType(QSurfaceFormat::OpenGL);
  format.setVersion(3, 2);
  format.setProfile(QSurfaceFormat::CoreProfile);
  QOpenGLContext& context = parts_->context;
  context.setFormat(format);
  const bool created = context.create() && context.format().version() >= format.version();
  if (created) {
    parts_->surface.setFormat(context.format());
    parts_->surface.create();
  }
  if (!created || !context.makeCurrent(&parts_->surface)) {
    throw std::runtime_error(
        "This display has no OpenGL 3.2, which the views need: install Mesa (libgl1-mesa-dri), or use "
        "\"wavebound run\".");
  }
  vtkGenericOpenGLRenderWindow* window = parts_->window;
  window->SetIsCurrent(true);
  window->SetMultiSamples(0);
  window->SwapBuffersOff();
  window->SetFrameBlitModeToNoBlit();
  if (!loadOpenGl(window, &context)) {
    throw std::runtime_error(
        "VTK cannot use this display's OpenGL: start under X or XWayland with GLX, or use \"wavebound "
        "run\".");
  }
  window->InitializeFromCurrentContext();
  window->OpenGLInit();
  window->SetReadyForRendering(true);
  window->AddRenderer(parts_->renderer);
  parts_->renderer->SetBackgroundAlpha(1);
}

VtkCanvas::~VtkCanvas() {
  makeCurrent();
  parts_->window->Finalize();
}

vtkRenderer* VtkCanvas::renderer() const { return parts_->renderer; }

void VtkCanvas::makeCurrent() { parts_->context.makeCurrent(&parts_->surface); }

QImage VtkCanvas::render(QSize pixels) {
  constexpr QSize largest(8192, 8192);
  if (pixels.boundedTo(largest) != pixels) pixels.scale(largest, Qt::KeepAspectRatio);
  QImage image(pixels, QImage::Format_RGBX8888);
  if (image.isNull()) return image;
  makeCurrent();
  parts_->window->SetSize(pixels.width(), pixels.height());
  parts_->window->Render();
  vtkNew<vtkUnsignedCharArray> bytes;
  bytes->SetNumberOfComponents(4);
  bytes->SetArray(image.bits(), image.sizeInBytes(), 1);
  parts_->window->GetRGBACharPixelData(0, 0, pixels.width() - 1, pixels.height() - 1, 0, bytes);
#if QT_VERSION >= QT_VERSION_CHECK(6, 9, 0)
  image.flip(Qt::Vertical);
#else
  image.mirror();
#endif
  return std::move(image).convertToFormat(QImage::Format_RGB32);
}

}  // namespace wavebound
