<?xml version="1.0" encoding="utf-8"?>
<FitnessDLLConfiguration>
  <FitnessDllFilePath>bin\Zdt6Fitness.dll</FitnessDllFilePath>
  <FitnessDllNamespace>Zdt6Fitness</FitnessDllNamespace>
  <FitnessDllClassName>Zdt6</FitnessDllClassName>
  <FitnessFunctionName>Evaluate</FitnessFunctionName>
</FitnessDLLConfiguration>
