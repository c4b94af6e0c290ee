#pragma once

#include <QImage>
#include <QTimer>

#include "solver/mesh/statistics.h"
#include "solver/problem/problem.h"
#include "ui/base/background_job.h"
#include "ui/run/outlines.h"

namespace wavebound {

struct PreviewMesh {
  std::vector<Point> vertices;
  std::vector<std::array<int, 2>> innerEdges;
  std::vector<std::array<int, 2>> boundaryEdges;
  std::vector<Shape> outline;                     ///< of a loaded mesh only
  std::shared_ptr<const Outlines> wallsAndMedia;  ///< null if all walls are fixed and there are no media
  CellType type = CellType::triangle;
  MeshStatistics statistics;
};

/// Where the initial data and the source are large, as a translucent picture of a box.
struct DataPicture {
  QImage image;
  Box box;
};

/// What the editor shows of a problem beyond its shapes, computed off the window's thread.
class DomainPreview : public QObject {
  Q_OBJECT

 public:
  explicit DomainPreview(QObject* parent);

  /// Drops whatever no longer fits the problem, and computes it anew.
  void follow(const Problem& problem);
  /// Stops all work, until the next follow().
  void suspend();

  /// Null while it is being computed, and if there is a fault.
  const PreviewMesh* mesh() const { return mesh_.get(); }
  const QString& fault() const { return fault_; }
  /// "walls[2]" or "media[0]", if the fault lies in such an entry.
  const std::string& faultyEntry() const { return faultyEntry_; }
  const std::vector<Point>& crossings() const { return crossings_; }
  const DataPicture& data() const { return data_; }

 signals:
  void changed();

 private:
  void startMeshing();

  std::optional<Problem> meshed_;   ///< only what the mesh depends on
  std::optional<Problem> sampled_;  ///< only what the picture depends on
  std::shared_ptr<const PreviewMesh> mesh_;
  QString fault_;
  std::string faultyEntry_;
  std::vector<Point> crossings_;
  DataPicture data_;
  QTimer delay_;
  BackgroundJob mesher_;
  BackgroundJob sampler_;
};

}  // namespace wavebound
