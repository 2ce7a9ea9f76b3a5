// IEEE 802.11a (ad hoc, DCF, no RTS) in ns-3 3.37: log-distance loss, no fading, the NIST error model, 1,000-byte payloads.
// Standard input has a line for each node: x y to meanGapSeconds rateMbps. `to` is a line number from 0, -1 for a
// broadcast, or -2 for a node that only listens. Gaps are exponential; a gap of 0 saturates a unicast sender.
//
// g++ -std=c++17 -O3 -march=native ns3-wifi.cc -o wifi -lns3-wifi -lns3-propagation -lns3-mobility -lns3-network -lns3-core
// ./wifi --seconds=5 [--RngRun=1] < nodes.txt
#include <ns3/command-line.h>
#include <ns3/config.h>
#include <ns3/constant-position-mobility-model.h>
#include <ns3/double.h>
#include <ns3/node.h>
#include <ns3/random-variable-stream.h>
#include <ns3/simulator.h>
#include <ns3/string.h>
#include <ns3/wifi-mac-header.h>
#include <ns3/wifi-mac.h>
#include <ns3/wifi-mpdu.h>
#include <ns3/wifi-net-device.h>
#include <ns3/wifi-phy-state-helper.h>
#include <ns3/yans-wifi-helper.h>

#include <cstdio>
#include <ctime>
#include <iostream>
#include <vector>

using namespace ns3;

// The device puts 8 bytes of LLC before each packet.
constexpr unsigned PACKET_BYTES = 1000 - 8, ACK_BYTES = 14, EXPERIMENTAL_ETHERTYPE = 0x88b5;
constexpr int EVERYONE = -1, NOBODY = -2;

struct Row {
  double x, y;
  int to;
  double meanGap;
  int rateMbps;
  Ptr<WifiNetDevice> device;
};

static std::vector<Row> rows;
static Ptr<ExponentialRandomVariable> gaps;
static long sent = 0, succeeded = 0, noAck = 0, received = 0;

static void Offer(const Row* row) {
  const Address to = row->to == EVERYONE ? row->device->GetBroadcast() : rows[row->to].device->GetAddress();
  row->device->Send(Create<Packet>(PACKET_BYTES), to, EXPERIMENTAL_ETHERTYPE);
  if (row->meanGap > 0) Simulator::Schedule(Seconds(gaps->GetValue(row->meanGap, 0)), &Offer, row);
}

static void Finish(const Row* row, long& count) {
  count++;
  if (row->meanGap == 0) Simulator::ScheduleNow(&Offer, row);
}

static void OnAck(const Row* row, Ptr<const WifiMpdu>) { Finish(row, succeeded); }
static void OnDrop(const Row* row, WifiMacDropReason, Ptr<const WifiMpdu>) { Finish(row, noAck); }

static void OnStart(const Row* row, Ptr<const Packet> frame, double) {
  if (frame->GetSize() == ACK_BYTES) return;
  sent++;
  if (row->to == EVERYONE) succeeded++;
}

static void OnFrame(const Row* row, Ptr<const Packet> frame, double, WifiMode, WifiPreamble) {
  WifiMacHeader header;
  frame->PeekHeader(header);
  const Mac48Address to = header.GetAddr1();
  if (header.IsData() && (to.IsGroup() || to == row->device->GetMac()->GetAddress())) received++;
}

static YansWifiPhyHelper PhyOnOneChannel() {
  YansWifiChannelHelper channel;
  channel.AddPropagationLoss("ns3::LogDistancePropagationLossModel", "Exponent", DoubleValue(3), "ReferenceLoss", DoubleValue(46.7));
  channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
  YansWifiPhyHelper phy;
  phy.SetChannel(channel.Create());
  phy.SetErrorRateModel("ns3::NistErrorRateModel");
  for (const char* name : {"TxPowerStart", "TxPowerEnd"}) phy.Set(name, DoubleValue(16));
  return phy;
}

static void Install(Row& row, const YansWifiPhyHelper& phy) {
  auto place = CreateObject<ConstantPositionMobilityModel>();
  place->SetPosition({row.x, row.y, 0});
  auto node = CreateObject<Node>();
  node->AggregateObject(place);

  const StringValue rate("OfdmRate" + std::to_string(row.rateMbps) + "Mbps");
  WifiHelper wifi;
  wifi.SetStandard(WIFI_STANDARD_80211a);
  wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", rate, "NonUnicastMode", rate);
  WifiMacHelper mac;
  mac.SetType("ns3::AdhocWifiMac");
  row.device = DynamicCast<WifiNetDevice>(wifi.Install(phy, mac, node).Get(0));

  const Row* own = &row;
  row.device->GetPhy()->TraceConnectWithoutContext("PhyTxBegin", MakeBoundCallback(&OnStart, own));
  row.device->GetPhy()->GetState()->TraceConnectWithoutContext("RxOk", MakeBoundCallback(&OnFrame, own));
  row.device->GetMac()->TraceConnectWithoutContext("AckedMpdu", MakeBoundCallback(&OnAck, own));
  row.device->GetMac()->TraceConnectWithoutContext("DroppedMpdu", MakeBoundCallback(&OnDrop, own));
  if (row.to != NOBODY) Simulator::Schedule(Seconds(gaps->GetValue(row.meanGap > 0 ? row.meanGap : 0.01, 0)), &Offer, own);
}

int main(int argc, char** argv) {
  double seconds = 5;
  CommandLine line;
  line.AddValue("seconds", "emulated time", seconds);
  line.Parse(argc, argv);
  Config::SetDefault("ns3::WifiMacQueue::MaxSize", StringValue("100000p"));
  Config::SetDefault("ns3::WifiMacQueue::MaxDelay", StringValue("1000s"));

  for (Row row; std::cin >> row.x >> row.y >> row.to >> row.meanGap >> row.rateMbps;) rows.push_back(row);
  gaps = CreateObject<ExponentialRandomVariable>();
  const YansWifiPhyHelper phy = PhyOnOneChannel();
  for (Row& row : rows) Install(row, phy);

  Simulator::Stop(Seconds(seconds));
  const auto start = std::clock();
  Simulator::Run();
  std::printf("nodes=%zu sent=%ld succeeded=%ld noAck=%ld received=%ld cpu_s=%.3f\n", rows.size(), sent, succeeded, noAck, received,
              double(std::clock() - start) / CLOCKS_PER_SEC);
  // Tearing the network down takes longer than running it.
  std::fflush(stdout);
  std::_Exit(0);
}
