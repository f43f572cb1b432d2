// Draws the hits of each centrality class, from a tree and its friend:
//   centmon root friend events.root:events -c CAL.pb -o classes.root
//   root -b -q 'draw_classes.C("events.root", "classes.root")'
void draw_classes(const char* events_file, const char* classes_file) {
  TFile file(events_file);
  auto* events = file.Get<TTree>("events");
  events->AddFriend("centmon", classes_file);

  TCanvas canvas;
  canvas.SetLogy();
  events->Draw("n_hits");
  for (int k = 0; k <= events->GetMaximum("centmon.centrality_class"); ++k) {
    events->SetLineColor(k % 8 + 2);
    const auto count = events->Draw("n_hits", Form("centrality_class == %d", k), "same");
    printf("class %d: %lld events\n", k, count);
  }
  canvas.SaveAs("classes.png");
}
